"""Every failure we raise on purpose. Its text is for a planner: what is wrong, where, and what to do."""

from typing import Self

from xl_capstaff.base.wording import joined


class CapstaffError(Exception):
    """The root of all our errors.

    `problem` says what is wrong and `remedy` what to do. `option` is another way out, which takes a flag or
    a keyword, and so is no use to someone in a workbook.
    """

    def __init__(self, problem: str = "", remedy: str = "", *, option: str = "") -> None:
        super().__init__(joined(problem, remedy, option))
        self.problem, self.remedy, self.option = problem, remedy, option

    @property
    def in_sheet(self) -> str:
        """The message for a cell or a status line."""
        return joined(self.problem, self.remedy)

    def reworded(self, *, before: str = "", after: str = "") -> Self:
        """The same failure, with its place `before` it or more advice `after` it."""
        return type(self)(joined(before, self.problem), joined(self.remedy, after), option=self.option)


class InputError(CapstaffError, ValueError):
    """A file, cell or setting cannot be used as it is. `setting` is the keyword at fault, if one is."""

    setting: str | None = None


class NotIdentifiedError(CapstaffError):
    """The history is valid, but cannot tell us what the model asks of it."""
