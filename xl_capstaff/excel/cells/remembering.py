"""Work that many cells share. Excel calls each cell on its own, so equal inputs are recognised here."""

from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import Any, ParamSpec, TypeVar

from xl_capstaff.base.errors import CapstaffError
from xl_capstaff.base.history import History, Targets
from xl_capstaff.excel.cells.ranges import Cells
from xl_capstaff.inputs.day_tables.history_table import history_from_grid
from xl_capstaff.inputs.day_tables.targets_table import targets_from_grid
from xl_capstaff.loading.load import Inputs, load

Given = ParamSpec("Given")
Result = TypeVar("Result")

# Python lives as long as Excel does, and every edit of a history makes a new entry.
_MOST_REMEMBERED = 128


def remembered(calculate: Callable[Given, Result]) -> Callable[Given, Result]:
    """A cache that keeps refusals too: a hundred cells on a history with no peak should not each seek it."""

    @lru_cache(_MOST_REMEMBERED)
    def outcome(*given: Hashable, **named: Hashable) -> Result | CapstaffError:
        try:
            return calculate(*given, **named)  # type: ignore[arg-type]
        except CapstaffError as error:
            return error

    @wraps(calculate)
    def recall(*given: Given.args, **named: Given.kwargs) -> Result:
        result = outcome(*given, **named)  # type: ignore[arg-type]
        if isinstance(result, CapstaffError):
            raise result.with_traceback(None)
        return result

    return recall


@remembered
def history_in(cells: Cells) -> History:
    """Equal cells give the very same object, which can therefore be the key of further caches."""
    return history_from_grid(cells.grid("history"))


@remembered
def targets_in(cells: Cells) -> Targets:
    return targets_from_grid(cells.grid("targets"))


@remembered
def loaded(history: History, targets: Targets | None = None, **options: Any) -> Inputs:
    tables: dict[str, Any] = {
        key: cells.grid(key) for key, cells in options.items() if isinstance(cells, Cells)
    }
    return load(history, targets, **options | tables)


queues_of = remembered(History.by_queue)
