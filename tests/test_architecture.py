"""Imports point down, a module's name is its own, and messages are never parsed back."""

import ast
import re
from collections import Counter

import pytest

from tests.samples import ROOT

PACKAGE = ROOT / "xl_capstaff"
MODULES = {
    ".".join(file.relative_to(PACKAGE).with_suffix("").parts): file.read_text(encoding="utf-8")
    for file in PACKAGE.rglob("*.py")
}
# Each package's parts, from the bottom up. Those in one string may not import each other.
LAYERS = {
    "": [
        "base",
        "staffing rostering inputs",
        "estimation simulation",
        "planning",
        "loading",
        "report excel",
        "api udfs cli",
        "public __main__",
    ],
    "estimation": [
        "numerics fit_options calendar",
        "slowdown",
        "checks",
        "result",
        "models robust",
        "registry",
        "fitting",
    ],
    "inputs": ["grid read_options vocabulary", "formats values", "layout", "day_tables", "tickets read"],
    "excel": [
        "template",
        "storage cells",
        "workbook",
        "catalogue",
        "macros",
        "new_workbook upgrade button",
        "install",
    ],
}
KNOW_NO_FILES = ("staffing", "rostering", "estimation", "simulation", "planning")


def imports_of(module):
    for node in ast.walk(ast.parse(MODULES[module])):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.removeprefix("xl_capstaff.") for name in names if name.startswith("xl_capstaff."))


@pytest.mark.parametrize("package", LAYERS)
def test_imports_point_down(package):
    prefix = f"{package}." if package else ""
    height = {part: index for index, parts in enumerate(LAYERS[package]) for part in parts.split()}

    def part_of(name):
        return name.removeprefix(prefix).partition(".")[0] if name.startswith(prefix) else None

    upward = {
        f"{module} imports {name}"
        for module in MODULES
        if part_of(module) not in (None, "__init__")
        for name in imports_of(module)
        if part_of(name) not in (None, part_of(module)) and height[part_of(name)] >= height[part_of(module)]
    }
    assert upward == set()
    assert set(map(part_of, MODULES)) - {None, "__init__"} == set(height)


def test_the_maths_knows_nothing_of_files():
    maths = (module for module in MODULES if module.startswith(KNOW_NO_FILES))
    assert [name for module in maths for name in imports_of(module) if name.startswith("inputs")] == []


def test_only_the_loader_turns_a_source_into_days():
    readers = ("history_from_source", "targets_from_source", "read_history", "read_targets")
    callers = {module for module in MODULES if any(name.endswith(readers) for name in imports_of(module))}
    assert callers == {"loading.load", "public"}


def test_no_two_modules_share_a_name():
    names = Counter(module.rpartition(".")[2] for module in MODULES if not module.endswith("__init__"))
    assert [name for name, count in names.items() if count > 1] == []


def test_no_folder_is_a_heap():
    assert max(Counter(module.rpartition(".")[0] for module in MODULES).values()) <= 24


def test_messages_are_not_parsed_back():
    parsing = re.compile(
        r"(str\(\w*error\)|\.message|\.in_sheet|\.reason)\.(r?partition|split|endswith|startswith)"
    )
    assert [module for module, source in MODULES.items() if parsing.search(source)] == []
