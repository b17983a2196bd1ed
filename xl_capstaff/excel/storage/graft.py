"""Bringing whole tabs, with all that hangs on them, from a workbook that we drew into a user's."""

import copy
import posixpath
import re
from collections.abc import Collection, Iterator
from itertools import count

from xl_capstaff.excel.storage.archive import Archive, Element, child_in_order, new_child
from xl_capstaff.excel.storage.references import with_sheets
from xl_capstaff.excel.storage.saved_book import WORKBOOK_ORDER, SavedBook
from xl_capstaff.excel.storage.style_copier import StyleCopier
from xl_capstaff.excel.storage.worksheet import Worksheet
from xl_capstaff.inputs.formats.xml_parts import links_of

RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
LINK_ID = f"{{{RELATIONSHIPS}}}id"
_TYPES = "[Content_Types].xml"
_NO_LINKS = b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
# The shapes of each sheet's buttons are numbered in a block of this size.
_SHAPES = 1024


class Graft:
    """`renamed` has the target's name for each tab of the source. Fill it in before anything is copied."""

    def __init__(self, source: SavedBook, target: SavedBook) -> None:
        self.source, self.target = source, target
        self.renamed: dict[str, str] = {}
        self.code_names: list[str] = []
        # The drawing that a sheet's part has been given, where it had none.
        self.drawings: dict[str, str] = {}
        self._from, self._to = source.archive, target.archive
        self.styles = StyleCopier(
            self._from.xml(_linked(source, "styles")), self._to.edit(_linked(target, "styles"))
        )
        self._strings = list(self._from.xml(_linked(source, "sharedStrings")))
        self._table_names = set(target.meanings()) | set(source.defined)

    def add_tab(self, tab: str) -> Worksheet:
        """Last, where it changes no tab's number and falls inside no formula's run of tabs."""
        part = self.copy_part(self.source.parts[tab])
        self.adopt(sheet := self._to.edit(part))
        sheets = child_in_order(self._to.edit(self.target.main), "sheets", WORKBOOK_ORDER)
        number = str(1 + max(int(each.attrib["sheetId"]) for each in sheets))
        original = self._from.xml(self.source.main).findall("{*}sheets/*")[list(self.source.parts).index(tab)]
        entry = new_child(sheets, "sheet", name=self.renamed[tab], sheetId=number)
        entry.attrib.update({key: value for key, value in original.items() if key == "state"})
        entry.set(LINK_ID, self.link(self.target.main, "worksheet", part))
        for properties in sheet.iterfind("{*}sheetPr[@codeName]"):
            self.code_names.append(f"CapstaffSheet{number}")
            properties.set("codeName", self.code_names[-1])
        own = f"{{*}}definedNames/*[@localSheetId='{list(self.source.parts).index(tab)}']"
        for name in self._from.xml(self.source.main).iterfind(own):
            self._new_name(name.attrib["name"], self.translated(name.text or "")).set(
                "localSheetId", str(len(sheets) - 1)
            )
        return Worksheet(self._to, part, tab)

    def define(self, name: str, formula: str) -> None:
        """`formula` is in the target's terms."""
        self._to.edit(self.target.main)
        if name in self.target.defined:
            self.target.defined[name].text = formula
        else:
            self.target.defined[name] = self._new_name(name, formula)

    def translated(self, formula: str) -> str:
        return with_sheets(formula, self.renamed)

    def adopt(self, element: Element) -> Element:
        """Put a copy of some of the source's XML in the target's terms: its formats, texts and tabs."""
        for each in element.iter("{*}c", "{*}row", "{*}col"):
            for key in {"s", "style"}.intersection(each.keys()):
                each.set(key, self.styles.cell(each.attrib[key]))
            if each.find("{*}f") is not None:
                # Its result was the drawing's.
                del each[1:]
                each.attrib.pop("t", "")
            if each.get("t") == "s":
                each.set("t", "inlineStr")
                text = self._strings[int(each.findtext("{*}v") or 0)]
                del each[:]
                new_child(each, "is").extend(copy.deepcopy(text))
            if each.get("cm"):
                self._allow_spills()
        for each in element.iter("{*}cfRule", "{*}tableColumn"):
            for key in {"dxfId", "dataDxfId"}.intersection(each.keys()):
                each.set(key, self.styles.conditional(each.attrib[key]))
        for each in element.iter("{*}f", "{*}formula", "{*}formula1", "{*}formula2"):
            each.text = self.translated(each.text or "")
        return element

    def copy_part(self, part: str, *, alone: bool = False) -> str:
        """Under a free name, with the parts that it links to unless it goes `alone`."""
        stem, extension = posixpath.splitext(part)
        taken = {name.casefold() for name in self._to.names}
        names = (f"{stem.rstrip('0123456789')}{number}{extension}" for number in count(1))
        new = next(name for name in names if taken.isdisjoint([name.casefold(), _rels(name).casefold()]))
        content = self._from.zip.read(part)
        self._to.add(new, self._with_free_shapes(content) if extension == ".vml" else content)
        self._declare(part, new)
        for link, (kind, linked) in ({} if alone else links_from(self._from, part)).items():
            copied = self.copy_part(linked)
            self.link(new, kind, copied, link)
            if kind in ("chart", "table"):
                self.adopt(self._to.edit(copied))
            if kind == "table":
                self._make_unique(self._to.edit(copied))
        return new

    def link(self, owner: str, kind: str, part: str, wanted: str | None = None) -> str:
        """Returns the link's id."""
        if _rels(owner) not in self._to.names:
            self._to.add(_rels(owner), _NO_LINKS)
        links = self._to.edit(_rels(owner))
        taken = {each.get("Id") for each in links}
        key = wanted or next(key for number in count(1) if (key := f"rId{number}") not in taken)
        target = posixpath.relpath(f"/{part}", f"/{posixpath.dirname(owner)}")
        new_child(links, "Relationship", Id=key, Type=f"{RELATIONSHIPS}/{kind}", Target=target)
        return key

    def _new_name(self, name: str, formula: str) -> Element:
        names = child_in_order(self._to.edit(self.target.main), "definedNames", WORKBOOK_ORDER)
        (element := new_child(names, "definedName", name=name)).text = formula
        return element

    def _declare(self, part: str, new: str) -> None:
        kinds = {each.get("PartName") or each.get("Extension"): each for each in self._from.xml(_TYPES)}
        kind = kinds[f"/{part}" if f"/{part}" in kinds else part.rpartition(".")[2]].attrib["ContentType"]
        types = self._to.edit(_TYPES)
        new_child(types, "Override", PartName=f"/{new}", ContentType=kind)
        # LibreOffice declares each file of links by name.
        if types.find("{*}Default[@Extension='rels']") is None:
            new_child(types, "Default", 0, Extension="rels", ContentType=kinds["rels"].attrib["ContentType"])

    def _make_unique(self, table: Element) -> None:
        """No formula of ours uses a Table's name, so it can give way."""
        numbers = (int(self._to.xml(part).get("id", 0)) for part in self._parts_like(r".*tables/[^/]*\.xml"))
        name = free_name(table.attrib["displayName"], self._table_names, "_")
        self._table_names.add(name.casefold())
        table.attrib.update({"id": str(1 + max(numbers)), "name": name, "displayName": name})

    def _with_free_shapes(self, drawing: bytes) -> bytes:
        block = 100 + len(list(self._parts_like(r".*\.vml")))
        drawing = re.sub(rb'(<o:idmap [^>]*data=")\d+', rb"\g<1>%d" % block, drawing)
        return re.sub(
            rb"(?<=_x0000_s)\d+", lambda n: b"%d" % (block * _SHAPES + int(n[0]) % _SHAPES), drawing
        )

    def _allow_spills(self) -> None:
        """Some programs drop the part that marks a formula as one that spills."""
        if all(
            not each.get("Type", "").endswith("/sheetMetadata")
            for each in self._to.xml(_rels(self.target.main))
        ):
            self.link(
                self.target.main, "sheetMetadata", self.copy_part(_linked(self.source, "sheetMetadata"))
            )

    def _parts_like(self, pattern: str) -> Iterator[str]:
        return (name for name in self._to.names if re.fullmatch(pattern, name))


def free_name(wanted: str, taken: Collection[str], joiner: str = " ") -> str:
    """`taken` is in lower case, since Excel ignores case in every kind of name."""
    names = (f"{wanted}{joiner}{number}" if number > 1 else wanted for number in count(1))
    return next(name for name in names if name.casefold() not in taken)


def links_from(archive: Archive, part: str) -> dict[str, tuple[str, str]]:
    """As the file had them."""
    return links_of(archive.zip, part) if _rels(part) in archive.zip.namelist() else {}


def _linked(book: SavedBook, kind: str) -> str:
    return dict(links_from(book.archive, book.main).values())[kind]


def _rels(part: str) -> str:
    folder, file = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{file}.rels")
