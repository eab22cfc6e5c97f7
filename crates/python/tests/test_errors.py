"""Errors and warnings name keywords, and lose nothing."""

import pickle

import pytest

import qualcap

GRID = {"product": ["A"], "demand": [10], "M1": [2.5], "M2": [4]}


def test_a_doubt_names_its_place_and_its_keyword():
    with pytest.raises(qualcap.ReadError, match='pass cells="time" or cells="rate"') as raised:
        qualcap.from_frames(GRID)
    fault = pickle.loads(pickle.dumps(raised.value)).faults[0]
    assert (fault.place, fault.keywords) == ("pairs, row 2, column C", ("cells",))


def test_an_advised_role_can_be_pasted():
    pairs = {"part": ["cap"], "tool": ["L1"], "qty": [10], "Std": [3]}
    with pytest.raises(qualcap.ReadError, match='column={"Std": "time"}'):
        qualcap.from_frames(pairs)
    assert qualcap.from_frames(pairs, column={"Std": "time"}).solve().makespan == 30


def test_a_layout_can_be_saved_and_used():
    qualcap.inspect(GRID, cells="rate").save("layout.yaml")
    assert qualcap.from_frames(GRID, layout="layout.yaml").solve().makespan == 20 / 13


@pytest.mark.parametrize(
    "ask, kind, words",
    [
        (lambda shop: qualcap.read("absent.xlsx"), OSError, "absent.xlsx: cannot be opened"),
        (lambda shop: qualcap.read("x", colums={}), TypeError, "did you mean `column`"),
        (lambda shop: qualcap.from_frames(GRID, cells="times"), qualcap.UsageError, "cells: `times` is not a choice"),
        (lambda shop: qualcap.from_frames([1, 2]), TypeError, "pairs takes a path, a pandas or polars frame"),
        (lambda shop: qualcap.read("examples/rossi.yaml", demand={"P1": 1}), qualcap.ReadError, "`demand` is for"),
        (lambda shop: shop.edit(deadline=None).robustness(), qualcap.UsageError, "pass `deadline`"),
        (lambda shop: shop.edit(deadline="8h"), qualcap.UsageError, "the times have none"),
        (lambda shop: shop.edit(add="P1:m4"), qualcap.UsageError, "did you mean `M4`"),
        (lambda shop: shop.edit(scale_demand=float("nan")), qualcap.UsageError, "scale_demand: `nan`"),
        (lambda shop: shop.edit(set_count={"M1": 1.5}), qualcap.UsageError, "set_count: `1.5`"),
        (lambda shop: shop.qualify(budget=1, frontier=True), qualcap.UsageError, "different questions"),
        (lambda shop: shop.apply(shop.qualify()), TypeError, "one of a ranking's"),
        (lambda shop: shop.solve(time_limit="5s"), qualcap.UsageError, "time_limit: give a number"),
        (lambda shop: shop.solve(config={}), TypeError, "config takes the path"),
        (lambda shop: shop.simulate(), qualcap.UsageError, "either `cv`"),
        (lambda shop: shop.solve(backend="nativ"), qualcap.Error, "did you mean `native`"),
        (lambda shop: shop.simulate(cv=0.1, time_limit=0), qualcap.TimeLimitError, "raise `time_limit`"),
        (lambda shop: shop.analyze().table("tools"), qualcap.UsageError, "summary, products, machines"),
        (lambda shop: shop.save("absent/shop.yaml"), qualcap.WriteError, "cannot be written"),
    ],
)
def test_an_error_has_its_class_and_names_no_flag(paper, ask, kind, words):
    with pytest.raises(kind) as raised:
        ask(paper)
    assert words in str(raised.value) and "--" not in str(raised.value)


def test_an_input_is_never_overwritten(paper, tmp_path):
    paper.save("own.yaml")
    before = (tmp_path / "own.yaml").read_text()
    with pytest.raises(qualcap.WriteError, match="would overwrite an input"):
        qualcap.read("own.yaml").edit(down="M1").save(tmp_path / "own.yaml")
    with open("own.yaml") as file, pytest.raises(qualcap.WriteError, match="would overwrite an input"):
        qualcap.read(file).edit(down="M1").save("own.yaml")
    assert (tmp_path / "own.yaml").read_text() == before


def test_a_warning_points_at_the_caller():
    with pytest.warns(qualcap.QualcapWarning, match="were not used: `Notes`") as caught:
        shop = qualcap.from_frames({**GRID, "Notes": ["new"]}, cells="time")
    assert caught[0].filename == __file__ and shop.solve().warnings == [str(caught[0].message)]
