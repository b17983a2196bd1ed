"""Scripts, commands and formulas written against the first release keep working. Its code is the source."""

import dataclasses
import re

import pytest

import xl_capstaff as cs
from tests.released.release import surface_of
from tests.samples import ROOT, history_of

BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.fixture(scope="module")
def then(release, tmp_path_factory):
    return surface_of(release, tmp_path_factory.mktemp("then"))


@pytest.fixture(scope="module")
def now(then, tmp_path_factory):
    return surface_of(ROOT, tmp_path_factory.mktemp("now"))


def test_no_public_name_is_lost(then, now):
    assert set(then["names"]) <= set(now["names"])


@pytest.mark.parametrize("part", ["members", "flags", "json"])
def test_no_attribute_flag_or_json_key_is_lost(then, now, part):
    lost = {name: set(old) - set(now[part][name]) for name, old in then[part].items()}
    assert not any(lost.values()), lost


def test_functions_and_cell_functions_take_their_arguments_as_before(then, now):
    for name, old in then["parameters"].items():
        new = now["parameters"][name]
        by_position = [[each for each, kind, _ in given if kind in BY_POSITION] for given in (old, new)]
        assert by_position[1][: len(by_position[0])] == by_position[0], name
        optional = {each: may_be_left_out for each, _, may_be_left_out in new}
        takes_any_keyword = any(kind == "VAR_KEYWORD" for _, kind, _ in new)
        for each, kind, was_optional in old:
            if kind != "VAR_KEYWORD":
                assert optional.pop(each, takes_any_keyword or None) in (True, was_optional), (name, each)
        assert all(optional.get(each, True) or kind == "VAR_KEYWORD" for each, kind, _ in new), name


def test_columns_keep_their_places(then, now):
    for name, old in then["columns"].items():
        assert now["columns"][name][: len(old)] == old, name


def test_the_sample_and_the_papers_models_give_the_same_numbers(then, now):
    for name, old in then["numbers"].items():
        assert now["numbers"][name] == pytest.approx(old, rel=1e-6), name


def test_no_warning_code_is_lost(release):
    def source_of(tree):
        return "".join(file.read_text(encoding="utf-8") for file in (tree / "xl_capstaff").rglob("*.py"))

    codes = set(re.findall(r'(?:Notice|\.notice)\(\s*("\w+")', source_of(release)))
    assert len(codes) > 30
    today = source_of(ROOT)
    assert {code for code in codes if code not in today} == set()


@pytest.mark.parametrize("function", [cs.plan, cs.compare, cs.backtest, cs.reestimate, cs.write_report])
def test_every_keyword_that_the_release_took_is_still_taken(function, tmp_path):
    """They came in through **settings, so no signature shows them."""
    keywords = {"model": "naive", "contract": cs.Contract(), "lower": 0.9, "upper": 1.1, "service_level": 95}
    keywords |= {"shrinkage": "30%", "window": "all", "objective": "profit", "revenue": 0.3, "penalty": 1}
    keywords |= {"agent_cost": 11, "unit": "calls", "working_days": 4.5, "epsilon": 0.01, "left": None}
    keywords |= {"effects": None, "speedup_share": 0, "sheet": None, "columns": None, "date_order": None}
    keywords |= {"decimal": None, "encoding": None, "shift_hours": None}
    month = history_of("month.csv")
    given = {cs.plan: [month, [4800]], cs.write_report: [tmp_path / "report.xlsx", month]}
    assert function(*given.get(function, [month]), **keywords) is not None


def test_settings_are_made_as_before():
    contract, usual = cs.Contract(0.95, 1.05), cs.Settings.checked(epsilon=0.01)
    in_order = cs.Settings("naive", contract, 0.9, 0.3, 28, "profit", 0.3, 1, 11, "calls", 4, usual.options)
    named = {"model": "naive", "contract": contract, "service_level": 0.9, "shrinkage": 0.3, "window": 28}
    named |= {"objective": "profit", "revenue": 0.3, "penalty": 1, "agent_cost": 11, "unit": "calls"}
    named |= {"working_days": 4}
    assert in_order == usual.changed(**named) == dataclasses.replace(usual, **named)
    assert {key: getattr(in_order, key) for key in named} == named
    assert cs.Settings.checked(**named, left=0.5, effects=None, speedup_share=0).options.left == 0.5
