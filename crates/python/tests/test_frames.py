"""Frames in and tables out."""

import io
import subprocess
import sys
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

import pandas
import polars
import pytest
from conftest import ROOT

import qualcap

both = pytest.mark.parametrize("library", [pandas, polars])
PAIRS = {"product": ["A", "A", "B"], "machine": ["M1", "M2", "M2"], "time (h)": [0.1, 0.2, 0.3]}
DEMAND = {"product": ["A", "B"], "demand": [100, 10]}
# B takes 3 h of M2, and A is split so that both machines end together.
MAKESPAN = Fraction(23, 3)


def makespan(pairs, **keywords):
    return qualcap.from_frames(pairs, **keywords).solve().makespan.exact


@both
def test_floats_count_as_their_decimals(library):
    assert makespan(library.DataFrame(PAIRS), demand=library.DataFrame(DEMAND)) == MAKESPAN


def test_so_do_short_floats():
    assert makespan(pandas.DataFrame(PAIRS).astype({"time (h)": "float32"}), demand=DEMAND) == MAKESPAN
    assert makespan(polars.DataFrame(PAIRS).cast({"time (h)": polars.Float32}).lazy(), demand=DEMAND) == MAKESPAN


@pytest.mark.parametrize(
    "times",
    [
        [timedelta(minutes=minutes) for minutes in (6, 12, 18)],
        [Decimal("0.1"), Decimal("0.2"), Decimal("0.3")],
    ],
)
@both
def test_durations_and_decimals_are_times(library, times):
    assert makespan(library.DataFrame({**PAIRS, "time (h)": times}), demand=DEMAND) == MAKESPAN


def test_demand_may_be_a_mapping_a_series_or_a_file(tmp_path):
    (tmp_path / "demand.csv").write_text("product,demand\nA,100\nB,10\n")
    series = pandas.DataFrame(DEMAND).groupby("product")["demand"].sum()
    for demand in ({"A": Fraction(200, 2), "B": 10}, series, tmp_path / "demand.csv"):
        assert makespan(PAIRS, demand=demand) == MAKESPAN


def test_an_index_is_read_unless_it_numbers_the_rows():
    pairs = pandas.DataFrame(PAIRS)
    grid = pairs.pivot(index="product", columns="machine", values="time (h)")
    assert makespan(grid, demand=DEMAND, cells="time") == MAKESPAN
    assert makespan(pairs.iloc[[2, 0, 1]], demand=DEMAND) == MAKESPAN
    assert makespan(pairs.set_index("product", drop=False), demand=DEMAND) == MAKESPAN


@pytest.mark.parametrize("marks", [[True, False], [1, None], ["x", None], pandas.array([1, pandas.NA], dtype="Int64")])
def test_marks_may_be_missing_in_any_way(marks):
    assert makespan(pandas.DataFrame({**DEMAND, "M1": marks, "M2": [1, 1]})) == 55


def test_whole_numbers_are_names_even_as_floats():
    shop = qualcap.from_frames({"product": [1001.0, 1002.0], "machine": [7, 7]}, demand={1001: 1, "1002": 2})
    assert (shop.products, shop.machines) == (["1001", "1002"], ["7"])


def test_dates_are_periods():
    demand = pandas.DataFrame({"product": ["A", "B"], date(2027, 1, 4): [1, 1], pandas.Timestamp(2027, 1, 11): [2, 2]})
    assert qualcap.from_frames(PAIRS, demand=demand, deadline="168h").periods == ["2027-01-04", "2027-01-11"]


@both
def test_a_plant_has_routes_and_machines(library):
    shop = qualcap.from_frames(
        library.DataFrame({"operation": ["Cut", "Weld"], "machine": ["Saw", "Robot"], "time (min)": [2, 6]}),
        routes=library.DataFrame({"product": ["Rack"] * 3, "operation": ["Cut", "Weld", "Weld"]}),
        machines=library.DataFrame({"machine": ["Saw", "Robot"], "count": [1, 2], "availability": [1.0, 0.5]}),
        demand={"Rack": 4},
        deadline="1h",
    )
    assert shop.robustness().robustness.exact == 1


def outcome(read):
    try:
        return read()
    except qualcap.ReadError:
        return "refused"


@pytest.mark.parametrize(
    "name",
    "eligible-column grid-extra-numeric grid-flag-column grid-notes-column "
    "machine-list-in-cell name-case plain-pairs rate-in-seconds-per-piece routing-steps".split(),
)
@both
def test_a_frame_reads_as_its_file_does(library, name):
    path = ROOT / f"tests/fixtures/tables/{name}.csv"
    assert outcome(lambda: qualcap.from_frames(library.read_csv(path))) == outcome(lambda: qualcap.read(path))


def test_an_open_file_can_be_read(fab):
    assert qualcap.read(io.BytesIO((ROOT / "examples/fab.xlsx").read_bytes())) == fab


@both
def test_a_table_is_of_the_frames_library_and_has_the_keys_of_the_json(library):
    answer = qualcap.from_frames(library.DataFrame(PAIRS), demand=DEMAND, deadline=10).analyze()
    table = answer.table("machines")
    assert isinstance(table, library.DataFrame) and list(table.columns) == list(answer.to_dict()["machines"][0])
    assert list(table["utilisation"]) == [23 / 30] * 2
    assert list(answer.table("machines", exact=True)["load"]) == [MAKESPAN] * 2


@pytest.mark.parametrize("library", ["pandas", "polars"])
@pytest.mark.parametrize("exact", [False, True])
def test_every_table_can_be_had(fab, paper, library, exact):
    answers = [fab.analyze(), fab.sensitivity(), fab.qualify(meet_deadline=True), paper.qualify(), paper.mrz()]
    for answer in answers:
        assert all(len(answer.table(name, library=library, exact=exact).columns) > 1 for name in answer.tables)


def test_periods_have_their_tables(fab):
    answer = fab.analyze()
    assert list(answer.table("periods")["meets_deadline"]) == [True] * 4 + [False] * 2
    assert answer.table("machines_by_period").pivot(index="name", columns="period", values="load").shape == (7, 6)


def test_neither_library_is_needed():
    script = """if True:
        import sys; sys.modules.update(pandas=None, polars=None, numpy=None)
        import qualcap
        answer = qualcap.from_frames({"product": ["A"], "machine": ["M"], "demand": [3]}).analyze()
        print(answer.machines[0].load.exact)
        answer.table("machines")
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "3\n" and "ImportError: a table needs pandas or polars" in done.stderr


@pytest.mark.parametrize("dtype", ["category", "str", "object"])
def test_a_cell_may_hold_an_array_of_machines(dtype):
    machines = pandas.DataFrame(PAIRS).astype({"machine": dtype}).groupby("product").machine.unique()
    assert qualcap.from_frames(machines, demand=DEMAND).machines == ["M1", "M2"]


def test_a_name_in_such_a_cell_is_never_split():
    with pytest.raises(qualcap.UsageError, match="a row of its own"):
        qualcap.from_frames({"product": ["A"], "machine": [["Mill, big", "L2"]]}, demand={"A": 1})


def test_a_pivot_of_two_measures_is_refused():
    with pytest.raises(qualcap.ReadError, match="stands under both `time .h.` and `cost`"):
        pivot = pandas.DataFrame({**PAIRS, "cost": [5, 6, 7]}).pivot(index="product", columns="machine")
        qualcap.from_frames(pivot, demand=DEMAND)


def test_a_series_of_demand_is_that_whatever_its_names():
    pairs = {**PAIRS, "product": [101, 101, 102]}
    assert makespan(pairs, demand=pandas.Series({101: 100, 102: 10}, name="stock")) == MAKESPAN


def test_another_series_has_to_say_what_it_holds():
    uptime = pandas.Series({"M1": 0.5, "M2": 0.5})
    with pytest.raises(TypeError, match="needs a name"):
        qualcap.from_frames(PAIRS, demand=DEMAND, machines=uptime)
    assert makespan(PAIRS, demand=DEMAND, machines=uptime.rename("availability")) == 2 * MAKESPAN


def test_series_in_a_mapping_are_matched_by_their_indexes():
    columns = dict(pandas.DataFrame(PAIRS).items())
    assert makespan({**columns, "time (h)": columns["time (h)"][::-1]}, demand=DEMAND) == MAKESPAN


def test_nanoseconds_are_kept():
    times = pandas.to_timedelta([100, 200, 300], unit="ns")
    for column in (times.to_numpy(), list(times)):
        pairs = {"product": PAIRS["product"], "machine": PAIRS["machine"], "time": column}
        assert makespan(pairs, demand=DEMAND, time_unit="s") == MAKESPAN / 10**6


def test_what_named_a_period_or_a_product_in_a_frame_does_in_a_keyword():
    weeks = pandas.period_range("2027-01-04", periods=2, freq="W")
    demand = pandas.DataFrame({"product": [101.0], **{week: [1] for week in weeks}})
    shop = qualcap.from_frames({"product": [101], "machine": [7]}, demand=demand, deadline=9)
    edited = shop.edit(set_demand={101.0: 4}, set_availability={7: "50%"}, in_period=weeks[1])
    assert [period.makespan for period in edited.solve().periods] == [1, 8]
