"""Each question gives what the command line gives."""

import typing
from datetime import timedelta
from fractions import Fraction

import pytest
from conftest import command, json_of

import qualcap
from qualcap.results import Record

DEMANDS = "examples/rossi-demands.csv"
QUESTIONS = [
    ("solve", "", {}),
    ("solve", "--backend microlp", {"backend": "microlp"}),
    ("robustness", "", {}),
    ("analyze", "", {}),
    ("mrz", "--facets", {"facets": True}),
    ("mrz", "--count --backend nourine-raynaud", {"count": True, "backend": "nourine-raynaud"}),
    ("sensitivity", "", {}),
    ("simulate", "--cv 0.2 --samples 50 --seed 7", {"cv": 0.2, "samples": 50, "seed": 7}),
    ("qualify", "--limit 3", {"limit": 3}),
    ("qualify", "--meet-deadline --survive-outage", {"meet_deadline": True, "survive_outage": True}),
    ("qualify", "--target-robustness 100 --tool-cost 3", {"target_robustness": 100, "tool_cost": 3}),
    ("qualify", "--budget 4", {"budget": 4}),
    ("check", "--backend microlp", {"backend": "microlp"}),
]
OF_THE_PAPER = [
    ("robustness", "--method mrz", {"method": "mrz"}),
    ("simulate", f"--scenarios {DEMANDS}", {"scenarios": DEMANDS}),
    ("qualify", "--frontier --forbid P1:M4", {"frontier": True, "forbid": ("P1", "M4")}),
    ("qualify", "--balanced --keep P2:M4 --keep P5:M4", {"balanced": True, "keep": ["P2:M4", ("P5", "M4")]}),
    ("qualify", f"--meet-deadline --scenarios {DEMANDS}", {"meet_deadline": True, "scenarios": DEMANDS}),
    ("qualify", "--target-robustness 9999 --survive-outage", {"target_robustness": 9999, "survive_outage": True}),
]
CASES = [("examples/fab.xlsx", *case) for case in QUESTIONS] + [
    ("examples/rossi.yaml", *case) for case in QUESTIONS + OF_THE_PAPER
]


def assert_fits(value, hint):
    """The value is of its annotation's type, and so are all its attributes, of which the JSON has no more."""
    options = typing.get_args(hint) if typing.get_origin(hint) is not list and typing.get_args(hint) else [hint]
    fitting = [option for option in options if isinstance(value, typing.get_origin(option) or option)]
    assert fitting, f"{value!r} is no {hint}"
    if isinstance(value, list):
        for item in value:
            assert_fits(item, typing.get_args(fitting[0])[0])
    elif isinstance(value, Record):
        hints = typing.get_type_hints(type(value))
        assert set(value.to_dict()) <= set(hints)
        for key in (key for key in hints if not key.startswith("_")):
            assert_fits(getattr(value, key), hints[key])


@pytest.mark.parametrize("file, question, flags, keywords", CASES)
def test_it_is_the_command_lines_answer(file, question, flags, keywords):
    answer = getattr(qualcap.read(file), question)(**keywords)
    assert answer.to_dict() == json_of(f"{question} {file} {flags}")
    assert_fits(answer, type(answer))


def test_the_other_answers_have_their_types_too(paper):
    for answer in (paper.compare(paper, scenarios=DEMANDS), qualcap.backends(), qualcap.inspect("examples/fab.xlsx")):
        assert_fits(answer, type(answer))


def test_it_prints_as_the_command_line_does(paper):
    assert f"{paper.analyze()}\n" == command("analyze examples/rossi.yaml").stdout


def test_numbers_are_floats_with_their_fractions(paper):
    robustness = paper.robustness().robustness
    assert (robustness.exact, float(robustness)) == (Fraction(59, 6), 59 / 6)
    assert robustness.bounds == (Fraction(59, 6), Fraction(59, 6))


def test_a_number_goes_back_in_exactly(paper):
    assert paper.edit(deadline=paper.solve().makespan).robustness().robustness.exact == 0


def test_a_fraction_that_is_too_long_has_bounds():
    number = qualcap.Number({"value": 0.1, "exact": None, "bounds": [0.09375, 0.125]})
    assert (number.exact, number.bounds) == (None, (Fraction(3, 32), Fraction(1, 8)))
    assert qualcap.Number({"value": 1.0, "exact": f"{'7' * 5000}/{'7' * 5000}"}).exact == 1


def test_edits_are_those_of_the_flags_and_leave_the_workshop_alone(paper):
    edits = {"add": "P1:M4", "down": "M2", "set_count": {"M1": 2}, "scale_demand": 1.1, "set_demand": {"P3": "7/2"}}
    flags = "--add P1:M4 --down M2 --set-count M1=2 --scale-demand 1.1 --set-demand P3=7/2"
    expected = json_of(f"analyze examples/rossi.yaml {flags}")
    del expected["what_if"]
    assert paper.edit(**edits).analyze().to_dict() == expected
    assert qualcap.read("examples/rossi.yaml", **edits) == paper.edit(**edits) != paper


def test_an_edit_may_be_for_one_period(fab):
    answer = fab.edit(deadline=timedelta(days=8), in_period="W5").robustness()
    assert [period.deadline for period in answer.periods] == [10080] * 4 + [11520, 10080]


def test_a_chosen_set_can_be_applied(fab):
    plan = fab.qualify(meet_deadline=True, survive_outage=True)
    outages = [outage for period in fab.apply(plan).sensitivity().periods for outage in period.outages]
    assert plan.add and plan.buy and all(outage.meets_deadline for outage in outages)


def test_compared_workshops_get_different_names(paper):
    rows = paper.compare(paper.edit(add="P1:M4")).configurations
    assert [(row.name, row.robustness.exact) for row in rows] == [
        ("rossi.yaml (1)", Fraction(59, 6)),
        ("rossi.yaml (2)", 71),
    ]


def test_a_report_and_a_workshop_can_be_saved(paper, tmp_path):
    edited = paper.edit(add="P1:M4")
    edited.report("report.html")
    edited.report("result.xlsx")
    edited.save("shop.xlsx")
    assert "baseline 9.83" in (tmp_path / "report.html").read_text()
    assert (tmp_path / "result.xlsx").read_bytes().startswith(b"PK")
    assert qualcap.read("shop.xlsx") == edited


def test_names_stay_text_in_a_notebook():
    shop = qualcap.from_frames({"product": ["<script>"], "machine": ["<b>"], "demand": [1]}, deadline=2)
    for shown in (shop, shop.analyze(), shop.report()):
        assert "<script>" not in shown._repr_html_() and "<b>" not in shown._repr_html_()
    assert "&#60;script&#62;" in shop.analyze()._repr_html_()
