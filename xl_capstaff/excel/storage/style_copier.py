"""Carrying cell formats from one workbook to another (ECMA-376 part 1, 18.8)."""

import copy
from functools import cache

from xl_capstaff.excel.storage.archive import Element, child_in_order, new_child

_ORDER = "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles colors extLst"
_PARTS = {"fontId": "fonts", "fillId": "fills", "borderId": "borders"}
_FIRST_OWN_NUMBER_FORMAT = 164


class StyleCopier:
    """Takes the roots of two style parts. Formats are only ever added, so the target's cells keep theirs.

    `cell` and `conditional` turn an index of the source into one of the target.
    """

    def __init__(self, source: Element, target: Element) -> None:
        self._source, self._target = source, target
        self.cell, self.conditional = cache(self._cell), cache(self._conditional)
        self._part, self._number_format = cache(self._copy_part), cache(self._add_number_format)

    def _cell(self, index: str) -> str:
        style = self._taken("cellXfs", index)
        for attribute, group in _PARTS.items():
            style.set(attribute, self._part(group, style.get(attribute, "0")))
        for own in self._source.iterfind(f"{{*}}numFmts/{{*}}numFmt[@numFmtId='{style.get('numFmtId')}']"):
            style.set("numFmtId", self._number_format(own.attrib["formatCode"]))
        return self._append("cellXfs", style)

    def _conditional(self, index: str) -> str:
        style = self._taken("dxfs", index)
        for own in style.iterfind("{*}numFmt"):
            own.set("numFmtId", self._number_format(own.attrib["formatCode"]))
        return self._append("dxfs", style)

    def _copy_part(self, group: str, index: str) -> str:
        return self._append(group, self._taken(group, index))

    def _add_number_format(self, code: str) -> str:
        used = (int(each.attrib["numFmtId"]) + 1 for each in self._target.iter("{*}numFmt"))
        number = str(max([_FIRST_OWN_NUMBER_FORMAT, *used]))
        formats = child_in_order(self._target, "numFmts", _ORDER)
        new_child(formats, "numFmt", numFmtId=number, formatCode=code)
        formats.set("count", str(len(formats)))
        return number

    def _taken(self, group: str, index: str) -> Element:
        return copy.deepcopy(self._source.findall(f"{{*}}{group}/*")[int(index)])

    def _append(self, group: str, element: Element) -> str:
        members = child_in_order(self._target, group, _ORDER)
        members.append(element)
        members.set("count", str(len(members)))
        return str(len(members) - 1)
