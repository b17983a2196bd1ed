"""Draws the picture at the top of docs/measurements.md, from its table that compares the models.

Run it after changing that table, from the project's folder: python -m benchmarks.picture
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from xl_capstaff.base import palette

PAGE = Path(__file__).resolve().parents[1] / "docs" / "measurements.md"
PICTURE = PAGE.parent / "images" / "accuracy.svg"
# Each row of the picture, by its column in the table.
WAYS = {
    "naive": ("The plain average", palette.GREY),
    "truncated": ("The paper's model", palette.VERMILION),
    "default plan": ("This plan", palette.BLUE),
}
WIDTH, HEIGHT, PANEL_WIDTH, TOP, ROW_HEIGHT = 880, 270, 310, 56, 50
BOTTOM = TOP + ROW_HEIGHT * len(WAYS)


@dataclass(frozen=True)
class Panel:
    title: str
    left: int
    ticks: range
    tick_format: str
    aim: int
    aim_label: str

    def x(self, value: float) -> float:
        low, high = self.ticks[0], self.ticks[-1]
        if not low <= value <= high:
            raise ValueError(f"{value} is off the axis of: {self.title}")
        return round(self.left + PANEL_WIDTH * (value - low) / (high - low), 1)


PANELS = (
    Panel("True chance of reaching the floor", 150, range(50, 101, 10), "{}%", 95, "95% asked for"),
    Panel("Agents, against knowing the truth", 535, range(-30, 61, 15), "{:+}%", 0, "just enough"),
)


def measured(page: str) -> dict[str, list[list[float]]]:
    """For each way of staffing, every centre's chance and extra agents."""
    (table,) = (block for block in page.split("\n\n") if all(f"| {way} |" in block for way in WAYS))
    headings, _, *rows = ([cell.strip() for cell in line.split("|")] for line in table.splitlines())
    return {way: [_figures(row[headings.index(way)]) for row in rows] for way in WAYS}


def _figures(cell: str) -> list[float]:
    return [float(figure.split()[0].replace("−", "-")) for figure in re.split(r",\s", cell)]


def _text(x: float, y: float, text: str, anchor: str = "middle", colour: str = palette.INK) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="#{colour}">{text}</text>'


def _upright(x: float, top: int, colour: str) -> str:
    return f'<line x1="{x}" y1="{top}" x2="{x}" y2="{BOTTOM}" stroke="#{colour}"/>'


def _panel(panel: Panel, values: Sequence[Sequence[float]]) -> Iterator[str]:
    yield f'<g font-weight="bold">{_text(panel.left, 24, panel.title, "start")}</g>'
    for tick in panel.ticks:
        yield _upright(panel.x(tick), TOP, palette.RULE)
        label = panel.tick_format.format(tick).replace("-", "−").replace("+0", "0")
        yield _text(panel.x(tick), BOTTOM + 18, label, colour=palette.MUTED)
    yield _upright(panel.x(panel.aim), TOP - 4, palette.INK)
    yield _text(panel.x(panel.aim), TOP - 9, panel.aim_label)
    for row, ((_, colour), centres) in enumerate(zip(WAYS.values(), values, strict=True)):
        for rank, value in enumerate(sorted(centres)):
            y = TOP + ROW_HEIGHT * (row + 0.5) + 8 * (rank % 4 - 1.5)  # Keeps neighbours apart.
            yield f'<circle cx="{panel.x(value)}" cy="{y}" r="4" fill="#{colour}" fill-opacity="0.8"/>'


def drawn(page: str) -> str:
    figures = measured(page)
    note = f"Each dot is one of {len(figures['naive'])} kinds of simulated centre, with a month of history."
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
        f'viewBox="0 0 {WIDTH} {HEIGHT}" font-family="Arial, sans-serif" font-size="14">',
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#{palette.WHITE}"/>',
        _text(PANELS[0].left, HEIGHT - 14, note, "start", palette.MUTED),
    ]
    for row, (label, _) in enumerate(WAYS.values()):
        parts.append(_text(10, TOP + ROW_HEIGHT * (row + 0.5) + 5, label, "start"))
    for index, panel in enumerate(PANELS):
        parts += _panel(panel, [[centre[index] for centre in figures[way]] for way in WAYS])
    return "\n".join([*parts, "</svg>\n"])


if __name__ == "__main__":
    PICTURE.write_text(drawn(PAGE.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
