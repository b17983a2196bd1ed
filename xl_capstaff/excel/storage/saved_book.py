"""A workbook in a file, as a refresh sees it."""

import contextlib
import functools
import io
import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.wording import quoted
from xl_capstaff.excel.storage import chart_ranges, obstacles
from xl_capstaff.excel.storage.archive import DAMAGE, Archive, Element, child_in_order
from xl_capstaff.excel.storage.dependents import Formula, Scope, dependents
from xl_capstaff.excel.storage.worksheet import Worksheet
from xl_capstaff.inputs.formats.any_workbook import Workbook, open_workbook
from xl_capstaff.inputs.formats.areas import Area, Rows, Stored, as_stored, padded
from xl_capstaff.inputs.formats.xlsx import main_part, xlsx_sheets
from xl_capstaff.inputs.formats.xml_parts import links_of
from xl_capstaff.inputs.grid import Grid

_HAS_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
WORKBOOK_ORDER = (
    "fileVersion fileSharing workbookPr AlternateContent revisionPtr workbookProtection bookViews sheets "
    "functionGroups externalReferences definedNames calcPr"
)


@contextlib.contextmanager
def saved_book(content: bytes, name: str) -> Iterator["SavedBook"]:
    other_kind = InputError(
        f"{name} is not an .xlsx or .xlsm workbook. If it is a planning workbook, save it as one from Excel. "
        "Otherwise make one with capstaff new."
    )
    # The reader would call a sound CSV file damaged.
    if not content.startswith(b"PK") and not name.lower().endswith((".xlsx", ".xlsm")):
        raise other_kind
    with open_workbook(io.BytesIO(content), name) as reader:
        archive = Archive(content) if content.startswith(b"PK") else None
        part = main_part(archive.zip) if archive else None
        if archive is None or part is None or not part.endswith(".xml"):
            raise other_kind
        try:
            yield SavedBook(archive, part, reader)
        except DAMAGE as error:
            raise InputError(
                f"{name} is damaged, so it was not changed. Open it in Excel, save it, and try again."
            ) from error


class SavedBook:
    """Reads give the workbook as it was opened. `content` gives it with all that was written."""

    def __init__(self, archive: Archive, part: str, reader: Workbook) -> None:
        self.archive, self.main, self._reader = archive, part, reader
        root, linked = archive.xml(part), links_of(archive.zip, part)
        self.parts = {
            sheet.attrib["name"]: linked[link][1]
            for sheet in root.iterfind("{*}sheets/{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id") and linked.get(link, [""])[0] == "worksheet"
        }
        self._definitions = root.findall("{*}definedNames/{*}definedName")
        # Copying a tab copies its names for that tab alone, and those are not ours.
        self.defined = {
            d.attrib["name"].lower(): d for d in self._definitions if d.get("localSheetId") is None
        }
        self._as_stored = Workbook(reader.name, xlsx_sheets(archive.zip, part, as_stored=True))
        self._changed: list[Area] = []
        self._results: dict[Area, Stored] = {}
        self.worksheet = functools.cache(lambda sheet: Worksheet(archive, self.parts[sheet], sheet))
        self._cells = functools.cache(self._read)
        self._formula_areas = functools.cache(self._find_formulas)

    @property
    def date1904(self) -> bool:
        return self._reader.sheets[0].date1904

    @property
    def has_macros(self) -> bool:
        return any(kind == "vbaProject" for kind, _ in links_of(self.archive.zip, self.main).values())

    @property
    def tabs(self) -> dict[str, bool]:
        """Whether each is in sight, those that hold only a chart included."""
        sheets = self.archive.xml(self.main).iterfind("{*}sheets/{*}sheet")
        return {sheet.attrib["name"]: sheet.get("state", "visible") == "visible" for sheet in sheets}

    @functools.cached_property
    def referred_to(self) -> set[Area]:
        """Whatever a formula reads or fills, or a name stands for."""
        named = (Area.named_by(each.text or "") for each in self._definitions)
        read = (area for formula in self._formulas() for area in (formula.fills, *formula.reads))
        return {*filter(None, named), *read}

    def area(self, name: str) -> Area | None:
        area = self._named(name)
        if area and area.sheet not in self.parts:
            raise InputError(
                f"The tab {quoted(area.sheet)} was renamed or deleted by a program that left the workbook's "
                "formulas and names pointing at it. Undo that, and make the change in Excel or LibreOffice."
            )
        return area

    def areas(self, names: Iterable[str]) -> list[Area]:
        """Where these names point, without those that are missing or broken."""
        return [area for area in map(self._named, names) if area and area.sheet in self.parts]

    def has_sheet(self, sheet: str) -> bool:
        return sheet in self.parts

    def used(self, sheet: str) -> Area:
        rows = self._cells(sheet)
        # A formula that gives "" reads as a blank, but the status line counts it as a filled cell.
        corners = [(area.bottom, area.right) for area in self._formula_areas(sheet)]
        corners += [(1, 1), (len(rows), max(map(len, rows), default=1))]
        return Area(sheet, 1, 1, *map(max, zip(*corners, strict=True)))

    def grid(self, sheet: str) -> Grid:
        grid = _grid(self._reader, sheet)
        return replace(grid, rows=list(grid.rows), source=sheet)

    def values(self, area: Area) -> Rows:
        rows = self._cells(area.sheet)[area.top - 1 : area.bottom]
        return padded([row[area.left - 1 : area.right] for row in rows], area.height, area.width)

    def formulas(self, area: Area) -> list[Area]:
        return [cell for filled in self._formula_areas(area.sheet) for cell in filled.cells_within(area)]

    def entry(self, cell: Area) -> str:
        """As it would be typed."""
        for _, element in self.worksheet(cell.sheet).cells_in(cell):
            if (formula := element.find("{*}f")) is not None:
                return f"={formula.text}"
        value = self.values(cell)[0][0]
        return "" if value is None else str(value)

    def check_clear(self, area: Area) -> None:
        part = self.parts[area.sheet]
        obstacles.check_clear(area, self.archive.xml(part), self.tables(part))

    def write(self, area: Area, rows: Rows) -> None:
        # Excel repairs a workbook whose calcChain lists a formula that has gone.
        if formulas := self.formulas(area):
            raise InputError(f"{formulas[0]} holds a formula of yours, and is needed. Move it, or clear it.")
        self.worksheet(area.sheet).write(area, rows)
        self._changed.append(area)

    def define(self, name: str, area: Area) -> None:
        definition = self.defined.get(name)
        if definition is not None:
            definition.text = area.reference

    def write_charted(self, name: str, rows: Rows) -> None:
        if old := self.area(name):
            body = old.body.with_height(max(old.body.height, len(rows)))
            self.write(body, padded(rows, body.height, body.width))
            self.define(name, old.with_height(len(rows) + 1))
            chart_ranges.follow(self.archive, old.body, rows)

    def show_column(self, cell: Area, *, shown: bool, width: float) -> None:
        self.worksheet(cell.sheet).show_column(cell.left, shown=shown)

    def show_sheet(self, sheet: str) -> None:
        for each in self.archive.edit(self.main).iterfind("{*}sheets/{*}sheet"):
            if each.get("name") == sheet:
                each.attrib.pop("state", "")

    def store_result(self, name: str, value: Stored) -> None:
        for area in self.areas([name]):
            if self.worksheet(area.sheet).has_formula(area.cell()):
                self._results[area.cell()] = value

    def store_spill(self, first: Area, rows: Rows) -> Area:
        """Record what the array formula in `first` now gives. Returns the cells that it fills."""
        self._changed.append(filled := self.worksheet(first.sheet).store_spill(first, rows))
        return filled

    def content(self) -> bytes:
        return self.archive.content()

    def outdate_formulas(self, keep: list[Area], wholly: Collection[str] = ()) -> None:
        """Formulas that rest on what was written lose their stored results, but for those in `keep`.

        A reader that cannot calculate then sees a blank, where it would have seen a number out of date. The
        tabs in `wholly` are known to rest on it, which saves reading their thousands of formulas.
        """
        for sheet in wholly:
            self.worksheet(sheet).drop_results()
            self._changed.append(self.worksheet(sheet).extent)
        resting = dependents(self._formulas(but_on=wholly), self._changed)
        stale = (area for area in resting if not any(map(area.overlaps, keep)))
        for area, value in (dict.fromkeys(stale) | self._results).items():
            self.worksheet(area.sheet).store_results(area, value)
        self._calculate_on_opening()

    def _formulas(self, but_on: Collection[str] = ()) -> Iterator[Formula]:
        scope = Scope(list(self.parts), self.meanings())
        for sheet in self.parts:
            if sheet not in but_on and self._formula_areas(sheet):
                yield from scope.formulas(self.worksheet(sheet).formula_cells())

    def _named(self, name: str) -> Area | None:
        definition = self.defined.get(name)
        return None if definition is None else Area.named_by(definition.text or "")

    def _find_formulas(self, sheet: str) -> list[Area]:
        """A long tab with no formulas is not parsed."""
        has_some = _HAS_FORMULA.search(self.archive.zip.read(self.parts[sheet]))
        return list(self.worksheet(sheet).formula_areas()) if has_some else []

    def _read(self, sheet: str) -> Rows:
        grid = _grid(self._as_stored, sheet)
        rows = [[as_stored(cell, date1904=grid.date1904) for cell in row] for row in grid.rows]
        while rows and not rows[-1]:
            rows.pop()
        return rows

    def meanings(self) -> dict[str, list[str]]:
        meanings: dict[str, list[str]] = {}
        for definition in self._definitions:
            meanings.setdefault(definition.attrib["name"].casefold(), []).append(definition.text or "")
        for sheet, part in self.parts.items():
            for table in self.tables(part):
                name = table.attrib["displayName"].casefold()
                meanings.setdefault(name, []).append(Area.at(sheet, table.attrib["ref"]).reference)
        return meanings

    def tables(self, part: str) -> list[Element]:
        folder, _, file = part.rpartition("/")
        if f"{folder}/_rels/{file}.rels" not in self.archive.zip.namelist():
            return []
        linked = links_of(self.archive.zip, part).values()
        return [self.archive.xml(target) for kind, target in linked if kind == "table"]

    def _calculate_on_opening(self) -> None:
        child_in_order(self.archive.edit(self.main), "calcPr", WORKBOOK_ORDER).set("fullCalcOnLoad", "1")


def _grid(book: Workbook, name: str) -> Grid:
    """By its exact name, since Excel allows "Targets " beside "Targets"."""
    return book.grid(next(sheet for sheet in book.sheets if sheet.name == name))
