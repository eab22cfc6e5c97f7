"""The answers. Their attributes are the keys of the command line's JSON; None is what is undefined or unlimited."""

from __future__ import annotations

import html
import os

from . import _files
from ._numbers import Number
from ._records import Record as Record
from ._records import Result as Result


class Set(Record):
    """Products, and the machines that they can use."""

    products: list[str]
    machines: list[str]
    operations: list[str]


class Pair(Record):
    """A machine with a product or, in a plant, an operation."""

    product: str | None
    operation: str | None
    machine: str


class Assignment(Pair):
    """A line of a plan, in floats."""

    time: float
    quantity: float


class Figures(Record):
    """The headline figures, with the case that they are for."""

    makespan: Number | None
    meets_deadline: bool | None
    robustness: Number | None
    potential: Number | None
    period: str | None
    scenario: str | None
    outage: str | None


class ProductMargin(Record):
    """The most of one product alone that can be added."""

    name: str
    demand: Number
    headroom: Number | None


class MachineMargin(Record):
    """A machine's load, and how long it can be down for."""

    name: str
    critical: bool
    load: Number | None
    spare_time: Number | None
    count: int
    utilisation: Number | None


class Cutback(Record):
    """Demand to drop."""

    name: str
    units: Number


class Overtime(Record):
    """Time to work past the deadline."""

    name: str
    time: Number


class ExtraTools(Record):
    """More tools for a group."""

    machine: str
    count: int


class Shortfall(Record):
    """The least that has to give for a missed deadline to be met. Any one way is enough."""

    demand_to_drop: Number
    overtime: Number | None
    products: list[Cutback]
    machines: list[Overtime]
    tools: list[ExtraTools]


class Weight(Record):
    """What a unit of one machine's time counts for in a certificate."""

    machine: str
    weight: Number


class Certificate(Record):
    """The proof that no plan ends before `work` over `capacity`."""

    weights: list[Weight]
    work: Number
    capacity: Number


class WorkCentre(Record):
    """Machines that share their work with no others."""

    name: str
    machines: list[str]
    makespan: Number | None
    utilisation: Number | None


class ProductLoad(Record):
    """What one product takes of the critical machines, in floats."""

    name: str
    time: float
    share: float


class Rectangle(Set):
    """Products and machines with no qualified pair between them."""

    work: Number | None
    capacity: Number | None
    distance: Number | None
    level: Number | None
    allows_balance: bool | None


class Piece(Record):
    """A straight piece of the worst-case makespan against extra demand."""

    extra: Number
    makespan: Number
    slope: Number
    product: str
    machines: list[str]


class Outage(Record):
    """The workshop with one tool down."""

    machine: str
    makespan: Number | None
    meets_deadline: bool | None
    stranded: list[str]
    count: int


class Quantile(Record):
    """The makespan that this share of the scenarios stays within."""

    share: float
    makespan: Number | None


class Criticality(Record):
    """The share of the scenarios in which a machine is critical."""

    name: str
    critical: float


class Configuration(Figures):
    """One of the workshops that are compared."""

    name: str
    qualifications: int
    dominated_by: list[str]
    added: list[Pair]
    removed: list[Pair]


class Trial(Figures):
    """One configuration under one scenario."""

    configuration: str
    fastest: bool


class Need(Record):
    """The first case that fails without an item, and the machines that would run out of time."""

    needed_in: str | None
    scenario: str | None
    outage: str | None
    relieves: list[str]


class Addition(Need, Pair):
    """A pair to qualify."""

    cost: Number
    start_by: str | None


class Purchase(Need, ExtraTools):
    """Tools to buy."""

    cost: Number


class Choice(Figures):
    """A set of qualifications and tools, with its figures in the worst case. `Workshop.apply` takes it."""

    add: list[Addition]
    buy: list[Purchase]
    cost: Number
    robustness_gain: Number | None
    makespan_gain: Number | None
    optimal: bool
    gap: float | None
    bound: Number | None
    bound_on: str | None


class MissedCase(Figures):
    """A case that no set can mend."""

    too_soon: bool
    obstacle: Set | None


class BackendCheck(Record):
    """One backend's answer beside the certified one."""

    name: str
    status: str
    numerical: float | None
    relative_error: float | None
    critical_machines: list[str] | None
    detail: str | None


class MethodCheck(Record):
    """Two methods side by side."""

    name: str
    status: str
    detail: str


class BackendInfo(Record):
    """One backend."""

    name: str
    available: bool
    source: str | None
    capabilities: list[str]
    error: str | None


class InspectedColumn(Record):
    """How a column was understood."""

    place: str
    title: str
    role: str | None
    unit: str | None
    reason: str
    samples: list[str]


class InspectedSheet(Record):
    """How a sheet or a table was understood."""

    file: str
    name: str | None
    role: str | None
    shape: str | None
    reason: str
    header_row: int | None
    columns: list[InspectedColumn]


class Answer(Result):
    """An answer about a workshop. With periods, its figures are those of the tightest, which `period` names."""

    time_unit: str | None
    period: str | None
    name: str | None
    """For one of an answer's `periods`, that period."""


class Bottleneck(Answer):
    """How soon the demand can be done, and what holds it up."""

    backend: str | None
    makespan: Number | None
    ideal_makespan: Number | None
    balanced: bool | None
    critical: Set
    stranded: list[str]
    stranded_operations: list[str]


class Tolerance(Bottleneck):
    """How much extra demand the deadline can take."""

    deadline: Number | None
    meets_deadline: bool | None
    overrun: Number | None
    robustness: Number | None
    ceiling: Number | None
    potential: Number | None
    limiting: Set | None
    weakest_product: str | None


class Solution(Bottleneck):
    """The answer of `solve`."""

    plan: list[Assignment]
    periods: list[Solution]


class Assessment(Tolerance):
    """The answer of `robustness`."""

    periods: list[Assessment]


class Analysis(Tolerance):
    """The answer of `analyze`."""

    attainable_robustness: Number | None
    growth_margin: Number | None
    shortfall: Shortfall | None
    certificate: Certificate | None
    capacity: Number | None
    products: list[ProductMargin]
    machines: list[MachineMargin]
    plan: list[Assignment]
    centres: list[WorkCentre]
    bottleneck_products: list[ProductLoad]
    periods: list[Analysis]


class Rectangles(Answer):
    """The answer of `mrz`."""

    count: int
    complete: bool
    total: Rectangle | None
    rectangles: list[Rectangle]


class Sensitivity(Bottleneck):
    """The answer of `sensitivity`."""

    curve: list[Piece]
    outages: list[Outage]
    single_machine: list[Pair]
    periods: list[Sensitivity]


class Simulation(Answer):
    """The answer of `simulate`."""

    distribution: str
    deadline: Number
    samples: int
    met: int
    probability: float
    interval: list[float]
    served: float
    quantiles: list[Quantile]
    machines: list[Criticality]
    periods: list[Simulation]


class Configurations(Answer):
    """The answer of `compare`."""

    configurations: list[Configuration]
    scenarios: list[Trial]


class Outlook(Answer):
    """What qualifications and tools can and cannot do."""

    reachable: bool
    before: Figures
    attainable: Figures
    obstacle: Set | None
    backend: str | None
    candidates: int
    tool_groups: int
    cases: int
    planned_cases: int
    missed: list[MissedCase]


class Recommendation(Outlook, Choice):
    """The answer of `qualify` for a goal. Unless it is `reachable`, the set does not serve every case."""


class Shortlist(Outlook):
    """The answer of `qualify` for a ranking or a frontier."""

    options: list[Choice]
    complete: bool
    needs_group: bool
    up_to_cost: Number | None


class Check(Answer):
    """The answer of `check`."""

    agree: bool
    complete: bool
    culprits: list[str]
    symbolic: Number | None
    stranded: list[str]
    backends: list[BackendCheck]
    comparisons: list[MethodCheck]
    periods: list[Check]


class BackendList(Result):
    """The answer of `backends`."""

    backends: list[BackendInfo]


class Inspection(Result):
    """The answer of `inspect`. It has `errors` if the input would be refused."""

    input_format: str
    sheets: list[InspectedSheet]
    time_unit: str | None
    notes: list[str]
    errors: list[str]
    _layout: str
    _inputs: list[str]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the layout as YAML, for the keyword `layout`."""
        _files.write(path, self._layout.encode(), self._inputs)


class Report:
    """The answer of `report`: a page that needs no network and runs no script."""

    def __init__(self, page: str) -> None:
        self.html = page

    def _repr_html_(self) -> str:
        style = "width:100%;height:900px;border:0"
        return f'<iframe sandbox title="qualcap report" style="{style}" srcdoc="{html.escape(self.html)}"></iframe>'
