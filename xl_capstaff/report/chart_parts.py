"""Parts of a chart that openpyxl would be slow to write, in a report with hundreds of charts."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from functools import cache, lru_cache, wraps
from typing import Any, ParamSpec, TypeVar

from openpyxl.chart.data_source import NumData
from openpyxl.xml.functions import fromstring

from xl_capstaff.base.tables import Value

Arguments = ParamSpec("Arguments")
Part = TypeVar("Part")


def shared(make: Callable[Arguments, Part]) -> Callable[Arguments, Part]:
    """For a part that recurs: it is made, and turned into XML, only once. So nobody may change it."""

    @wraps(make)
    def make_once(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Any:
        part: Any = make(*args, **kwargs)
        tree = cache(part.to_tree)
        part.to_tree = lambda *args, **kwargs: deepcopy(tree(*args, **kwargs))
        return part

    return lru_cache(maxsize=256)(make_once)  # type: ignore[return-value]


class CopiedNumbers(NumData):
    """A series' copy of its cells, without an object for each point."""

    __elements__, __nested__ = NumData.__elements__, NumData.__nested__

    def __init__(self, form: str, numbers: Sequence[Value]) -> None:
        super().__init__(form, len(numbers))
        self._numbers = numbers

    def to_tree(self, *args: Any, **kwargs: Any) -> Any:
        points = "".join(
            f'<pt idx="{index}"><v>{number:.16g}</v></pt>'
            for index, number in enumerate(self._numbers)
            if number is not None
        )
        tree = super().to_tree(*args, **kwargs)
        tree.extend(fromstring(f"<points>{points}</points>"))
        return tree
