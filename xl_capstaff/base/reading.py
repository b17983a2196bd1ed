"""What a reader understood, so that a misreading shows before anyone staffs from it."""

from dataclasses import dataclass

from xl_capstaff.base.wording import joined, listed, quoted


@dataclass(frozen=True)
class Reading:
    """`columns` pairs our name for each column that was used with the user's heading.

    `steps` say in sentences how a sheet that was not a plain table was reshaped.
    """

    source: str | None
    sheet: str | None
    columns: tuple[tuple[str, str], ...]
    steps: tuple[str, ...] = ()

    def __str__(self) -> str:
        """'Read week.xlsx, sheet Data: date, agents from "Staff", resolved and target.'"""
        source = self.source or "the data"
        if self.sheet and self.sheet not in (source, source.rpartition(", sheet ")[2]):
            source += f", sheet {self.sheet}"
        columns = [
            name if heading.lower() in ("", name) else f"{name} from {quoted(heading)}"
            for name, heading in self.columns
        ]
        return joined(f"Read {source}: {listed(columns, 99)}.", *self.steps)

    def record(self) -> dict[str, object]:
        return {
            "source": self.source,
            "sheet": self.sheet,
            "columns": dict(self.columns),
            "steps": self.steps,
        }
