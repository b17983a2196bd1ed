"""What work tells its caller without knowing who that is: warnings, and its progress."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypeAlias

from xl_capstaff.base.wording import joined

# Called with the steps done and the steps in all.
Progress: TypeAlias = Callable[[int, int], None]


@dataclass(frozen=True, init=False)
class Notice:
    """Something to know before trusting a number. Scripts test `code`; people read `message`.

    `option` is a last sentence that names a flag, and `in_sheet` the message without it. `queues` are those
    that it concerns, where it is not all of them.
    """

    code: str
    message: str
    option: str = field(init=False, repr=False)
    in_sheet: str = field(init=False, repr=False)
    queues: frozenset[str | None] = field(init=False, repr=False, compare=False)

    def __init__(
        self, code: str, message: str, option: str = "", *, queues: Iterable[str | None] = ()
    ) -> None:
        object.__setattr__(self, "code", code)
        object.__setattr__(self, "message", joined(message, option))
        object.__setattr__(self, "option", option)
        object.__setattr__(self, "in_sheet", message)
        object.__setattr__(self, "queues", frozenset(queues))

    def __str__(self) -> str:
        return self.message


def silent(done: int, total: int) -> None:
    """The progress of a caller who does not want any."""
