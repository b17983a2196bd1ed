"""Writing cells into one worksheet's XML (ECMA-376 part 1, 18.3)."""

import bisect
import copy
import functools
import re
from collections.abc import Iterator

from xl_capstaff.excel.storage.archive import Archive, Element, new_child, tag_of
from xl_capstaff.inputs.formats.areas import Area, Rows, Stored, column_number
from xl_capstaff.inputs.grid import column_letters

# What XML cannot hold is written _xHHHH_, so text that looks like such a code needs one for its underscore.
_NEEDS_CODE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")
_XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_USUAL_WIDTH, _GAP_WIDTH = "12", "3"


class Worksheet:
    def __init__(self, archive: Archive, part: str, name: str) -> None:
        self._archive, self._part, self.name = archive, part, name
        self._root = archive.xml(part)
        self._data = next(self._root.iterchildren("{*}sheetData"))
        self._rows: dict[int, Element] = {}
        number = 0
        for row in self._data.iterchildren("{*}row"):
            number = int(row.get("r") or number + 1)
            row.set("r", str(number))
            self._rows[number] = row

    def formula_cells(self) -> Iterator[tuple[Area, Element]]:
        """Each cell with a formula, and its `f` element."""
        for number, row in self._rows.items():
            if next(row.iter("{*}f"), None) is not None:
                for column, cell in self._cells(number).items():
                    for formula in cell.iterchildren("{*}f"):
                        yield Area(self.name, number, column), formula

    def formula_areas(self) -> Iterator[Area]:
        """What each formula fills: its cell, or all the cells of its array."""
        for cell, formula in self.formula_cells():
            yield (
                cell if formula.get("t") == "shared" else Area.at(self.name, formula.get("ref", cell.address))
            )

    @property
    def extent(self) -> Area:
        """From A1 to the last cell that is written down, if only for its format."""
        last = (max(self._cells(number), default=1) for number in self._rows)
        return Area(self.name, 1, 1, max(self._rows, default=1), max(last, default=1))

    def has_formula(self, cell: Area) -> bool:
        element = self._cells(cell.top).get(cell.left)
        return element is not None and element.find("{*}f") is not None

    def cells_in(self, area: Area) -> Iterator[tuple[Area, Element]]:
        """Those that are written down, if only for their format."""
        for number in (each for each in self._rows if area.top <= each <= area.bottom):
            for column, cell in self._cells(number).items():
                if area.left <= column <= area.right:
                    yield Area(self.name, number, column), cell

    def filled_cells(self) -> Iterator[Area]:
        return (area for area, cell in self.cells_in(self.extent) if len(cell))

    def has_values(self, area: Area) -> bool:
        return any(cell.findtext("{*}v") or cell.find("{*}is") is not None for _, cell in self.cells_in(area))

    def remove(self, area: Area) -> None:
        for cell, element in list(self.cells_in(area)):
            self._rows[cell.top].remove(element)

    def store_spill(self, first: Area, rows: Rows) -> Area:
        """The results of the array formula in `first`; or none, if others' cells are in their way."""
        (formula,) = self._cells(first.top)[first.left].iterfind("{*}f")
        old = Area.at(self.name, formula.get("ref", first.address))
        new = Area(self.name, first.top, first.left, len(rows), len(rows[0]))
        if any(len(element) and not old.overlaps(cell) for cell, element in self.cells_in(new)):
            new, rows = first, [[None]]
        self.store_results(old, None)
        self.write(Area(self.name, first.top, first.left + 1, 1, new.width - 1), [rows[0][1:]])
        self.write(new.body, rows[1:])
        self.store_results(first, "" if rows[0][0] is None else rows[0][0])
        formula.attrib.update({"t": "array", "ref": new.address})
        return new

    def put(self, cell: Area, element: Element) -> None:
        """A whole `c` element, in place of any that is there."""
        self._archive.edit(self._part)
        self._add_rows([cell.top])
        row, cells = self._rows[cell.top], self._cells(cell.top)
        if cell.left in cells:
            row.remove(cells.pop(cell.left))
        element.set("r", cell.address)
        row.insert(bisect.bisect(list(cells), cell.left), element)
        row.attrib.pop("spans", "")
        self._widen_dimension(cell)

    def row_height(self, number: int) -> str | None:
        return self._rows[number].get("ht") if number in self._rows else None

    def set_row_height(self, number: int, height: str) -> None:
        self._rows[number].attrib.update({"ht": height, "customHeight": "1"})

    def write(self, area: Area, rows: Rows) -> None:
        self._archive.edit(self._part)
        styles = [self._column_style(column) for column in range(area.left, area.right + 1)]
        self._add_rows([n for n, row in enumerate(rows, area.top) if row.count(None) < len(row)])
        for number, row in enumerate(rows, area.top):
            cells = self._cells(number)
            columns = list(cells)
            for column, (value, style) in enumerate(zip(row, styles, strict=True), area.left):
                cell = cells.get(column)
                if cell is None:
                    if value is None:
                        continue
                    position = bisect.bisect(columns, column)
                    columns.insert(position, column)
                    cell = new_child(self._rows[number], "c", position, r=f"{_letters(column)}{number}")
                    self._rows[number].attrib.pop("spans", "")
                if style and cell.get("s", "0") == "0":
                    cell.set("s", style)
                _set_constant(cell, value)
                if value is None and cell.get("s", style) == style:
                    self._rows[number].remove(cell)
                    columns.remove(column)
        self._widen_dimension(area)

    def store_results(self, area: Area, value: Stored) -> None:
        """Replace the stored results of the formula that fills `area`. None leaves them to be calculated."""
        self._archive.edit(self._part)
        for number in range(area.top, area.bottom + 1):
            for column, cell in self._cells(number).items():
                if area.left <= column <= area.right:
                    _set_result(cell, value)

    def drop_results(self) -> None:
        """Leave every formula to be calculated."""
        self._archive.edit(self._part)
        for formula in self._data.iterfind("{*}row/{*}c/{*}f"):
            cell = formula.getparent()
            if cell is not None and len(cell) > 1:
                _set_result(cell, None)
            if formula.get("t") == "array":
                self.store_results(Area.at(self.name, formula.attrib["ref"]), None)

    def show_column(self, column: int, *, shown: bool) -> None:
        span = self.column_span(column)
        if span is None or shown == (span.get("hidden") not in ("1", "true")):
            return
        self._archive.edit(self._part)
        self._single_out(span, column)
        span.set("hidden", str(int(not shown)))
        if not float(span.get("width", 0)):
            span.set("width", _USUAL_WIDTH)

    def describe_column(self, column: int, span: Element) -> None:
        """`span` is a `col` element, to stand in place of what the sheet says of that column."""
        spans = self._archive.edit(self._part).find("{*}cols")
        if spans is None:
            spans = new_child(self._root, "cols", self._root.index(self._data))
        if (old := self.column_span(column)) is not None:
            self._single_out(old, column)
            spans.remove(old)
        span.attrib.update({"min": str(column), "max": str(column)})
        spans.insert(sum(int(each.attrib["min"]) < column for each in spans), span)

    def narrow_column(self, column: int) -> None:
        span = new_child(self._root, "col", width=_GAP_WIDTH, customWidth="1")
        self.describe_column(column, span)

    def _single_out(self, span: Element, column: int) -> None:
        """One element can describe several columns, so the others get their own."""
        if int(span.attrib["min"]) < column:
            span.addprevious(before := copy.copy(span))
            before.set("max", str(column - 1))
        if int(span.attrib["max"]) > column:
            span.addnext(after := copy.copy(span))
            after.set("min", str(column + 1))
        span.attrib.update({"min": str(column), "max": str(column)})

    def _cells(self, number: int) -> dict[int, Element]:
        """A row's cells by column. A cell may leave its address out, and gets it here."""
        cells: dict[int, Element] = {}
        column = 0
        for cell in self._rows[number].iterchildren("{*}c") if number in self._rows else ():
            address = cell.get("r")
            column = _number(address.rstrip("0123456789")) if address else column + 1
            if not address:
                cell.set("r", f"{_letters(column)}{number}")
            cells[column] = cell
        return cells

    def _add_rows(self, numbers: list[int]) -> None:
        present = sorted(self._rows)
        for number in numbers:
            if number not in self._rows:
                self._rows[number] = new_child(self._data, "row", r=str(number))
                later = bisect.bisect(present, number)
                if later < len(present):
                    self._rows[present[later]].addprevious(self._rows[number])

    def column_span(self, column: int) -> Element | None:
        spans = self._root.iterfind("{*}cols/{*}col")
        return next((s for s in spans if int(s.attrib["min"]) <= column <= int(s.attrib["max"])), None)

    def _column_style(self, column: int) -> str | None:
        span = self.column_span(column)
        return None if span is None else span.get("style")

    def _widen_dimension(self, area: Area) -> None:
        """Some readers stop at the size that a sheet declares."""
        for dimension in self._root.iterchildren("{*}dimension"):
            old = Area.at(self.name, dimension.attrib["ref"])
            size = max(old.bottom, area.bottom), max(old.right, area.right)
            dimension.set("ref", Area(self.name, 1, 1, *size).address)


_letters = functools.cache(lambda column: column_letters(column - 1))
_number = functools.cache(column_number)


def _set_constant(cell: Element, value: Stored) -> None:
    del cell[:]
    _set_result(cell, None if isinstance(value, str) else value)
    if isinstance(value, str):
        cell.set("t", "inlineStr")
        text = new_child(new_child(cell, "is"), "t")
        text.text = _escaped(value)
        if value != value.strip():
            text.set(_XML_SPACE, "preserve")


def _set_result(cell: Element, value: Stored) -> None:
    for child in list(cell):
        if tag_of(child) != "f":
            cell.remove(child)
    for attribute in ("t", "vm"):
        cell.attrib.pop(attribute, "")
    if isinstance(value, bool):
        cell.set("t", "b")
        new_child(cell, "v").text = str(int(value))
    elif isinstance(value, int | float):
        new_child(cell, "v").text = repr(value).removesuffix(".0")
    elif value is not None:
        cell.set("t", "str")
        new_child(cell, "v").text = _escaped(str(value))


def _escaped(text: str) -> str:
    return _NEEDS_CODE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
