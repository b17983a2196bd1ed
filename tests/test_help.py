"""`help()` and an editor show every option of every public function."""

import inspect
import re
from typing import Any

import pytest

import xl_capstaff as cs
from xl_capstaff.planning.settings import DECLARED

FUNCTIONS = [getattr(cs, name) for name in cs.__all__ if name[0].islower()]


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_each_argument_is_typed_and_explained_and_there_is_an_example(function):
    explained = re.findall(r"^    ([\w, ]+): \S", inspect.getdoc(function), re.MULTILINE)
    parameters = inspect.signature(function).parameters
    assert set(parameters) == set(", ".join(explained).split(", ")) - {""}
    for parameter in parameters.values():
        assert parameter.kind is not parameter.VAR_KEYWORD
        assert parameter.annotation not in (Any, parameter.empty)
    assert ">>> " in function.__doc__


@pytest.mark.parametrize("function", [cs.Settings, cs.plan, cs.write_report])
def test_every_declared_setting_is_a_keyword(function):
    assert set(DECLARED) - set(inspect.signature(function).parameters) <= {"charted_queue"}


def test_a_misspelt_keyword_is_refused_with_the_nearest():
    with pytest.raises(cs.InputError, match="Did you mean service_level"):
        cs.plan(*cs.sample_centre(), servicelevel=0.9)


def test_results_have_a_short_repr():
    history, targets = cs.sample_centre()
    plan = cs.plan(history, targets)
    studies = cs.compare(history), cs.backtest(history, models=["naive"])
    for result in (plan, plan.queues[0], plan.fit, plan.table, plan.settings, *studies):
        assert len(repr(result)) < 250
        assert "array" not in repr(result)
