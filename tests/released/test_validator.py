"""A workbook of the first release is still valid after a refresh and after an upgrade."""

import pytest

from tests.harness.validator import validator_errors
from tests.released.format_1 import FORMS, format_1_book
from xl_capstaff.cli.main import main

pytestmark = pytest.mark.validator


@pytest.mark.parametrize("name", FORMS)
def test_format_1_refreshed_upgraded_and_refreshed_again(release, tmp_path, name):
    path = format_1_book(release, name, tmp_path)
    for command in ["upgrade"] if "--live" in FORMS[name] else ["refresh", "upgrade", "refresh"]:
        assert main([command, str(path)]) == 0
        assert validator_errors(path) == [], command
