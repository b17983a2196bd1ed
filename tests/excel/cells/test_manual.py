import pytest

from tests.samples import ROOT
from xl_capstaff.excel.catalogue import FUNCTIONS

MANUAL = (ROOT / "docs" / "cell-functions.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.name)
def test_the_manual_shows_each_function_with_its_real_arguments(function):
    arguments = ", ".join(f"[{each.name}]" if each.optional else each.name for each in function.arguments)
    assert f"`{function.name}({arguments})`" in MANUAL
