"""The settings that a queue has of its own, and the names by which a user points at a queue."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, Self

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.rows import queue_key
from xl_capstaff.base.wording import listed, quoted


@dataclass(frozen=True)
class QueueTerms:
    """Each queue's name, with its own settings by key. Tuples let it be the key of a cache."""

    rows: tuple[tuple[str, tuple[tuple[str, object], ...]], ...] = ()

    @classmethod
    def from_mapping(cls, terms: Mapping[str, Mapping[str, object]]) -> Self:
        return cls(tuple((name, tuple(own.items())) for name, own in terms.items()))

    def __bool__(self) -> bool:
        return bool(self.rows)

    @property
    def names(self) -> list[str]:
        return [name for name, _ in self.rows]

    def of(self, queue: str | None) -> dict[str, Any]:
        """The settings that `queue` sets itself."""
        return next((dict(own) for name, own in self.rows if queue_key(name) == queue_key(queue)), {})


def check_queue(name: str, known: Collection[str | None], where: str) -> None:
    """A slip in a name would leave a queue on the wrong terms, with nothing to show it."""
    names = {str(queue_key(each)): each for each in known if each is not None}
    if queue_key(name) in names:
        return
    problem = f"{where}: there is no queue {quoted(name)}."
    if not names:
        raise InputError(problem, "The history has no queue column. Add one, or take this name out.")
    import difflib

    nearest = difflib.get_close_matches(str(queue_key(name)), names, 1, 0.5)
    if nearest:
        raise InputError(problem, f"Did you mean {quoted(names[nearest[0]])}?")
    raise InputError(problem, f"Write {listed([quoted(each) for each in names.values()], joiner='or')}.")
