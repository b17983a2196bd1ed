"""Where the workbook's source is: our VBA, its texts and the sample data."""

import functools
import tomllib
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).parents[1]


def template_folder() -> Path:
    """A wheel carries it inside the package; a checkout has it beside the package."""
    shipped = _PACKAGE / "workbook_template"
    return shipped if shipped.is_dir() else _PACKAGE.parent / "workbook_template"


@functools.cache
def texts() -> dict[str, Any]:
    return tomllib.loads((template_folder() / "texts.toml").read_text(encoding="utf-8"))
