"""The parts of a workbook's zip file. Those that nobody edits are copied byte for byte."""

import io
import zipfile
import zlib
from typing import TypeAlias

from lxml import etree

Element: TypeAlias = etree._Element

DAMAGE = (etree.XMLSyntaxError, zipfile.BadZipFile, zlib.error)

_PARSER = etree.XMLParser(resolve_entities=False, no_network=True)


class Archive:
    def __init__(self, content: bytes) -> None:
        self.zip = zipfile.ZipFile(io.BytesIO(content))
        self._roots: dict[str, Element] = {}
        self._edited: set[str] = set()
        self._added: dict[str, bytes] = {}

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([*self.zip.namelist(), *self._added]))

    def add(self, part: str, content: bytes) -> None:
        self._added[part] = content

    def xml(self, part: str) -> Element:
        """A part to read. Changes to it are saved once it has been passed to `edit`."""
        if part not in self._roots:
            self._roots[part] = etree.fromstring(self._as_given(part), _PARSER)
        return self._roots[part]

    def edit(self, part: str) -> Element:
        self._edited.add(part)
        return self.xml(part)

    def content(self) -> bytes:
        result = io.BytesIO()
        with zipfile.ZipFile(result, "w") as target:
            for name in self.names:
                entry = zipfile.ZipInfo(name)
                if name not in self._added:
                    entry.date_time = self.zip.getinfo(name).date_time
                target.writestr(entry, self._part(name), zipfile.ZIP_DEFLATED)
        return result.getvalue()

    def _as_given(self, name: str) -> bytes:
        return self._added[name] if name in self._added else self.zip.read(name)

    def _part(self, name: str) -> bytes:
        if name not in self._edited:
            return self._as_given(name)
        return etree.tostring(self._roots[name], xml_declaration=True, encoding="UTF-8", standalone=True)


def new_child(parent: Element, tag: str, position: int | None = None, /, **attributes: str) -> Element:
    """A new element in its parent's namespace; last, unless a position is given."""
    child = etree.SubElement(parent, parent.tag[: parent.tag.find("}") + 1] + tag, attributes)  # type: ignore[index, union-attr, operator, arg-type]
    if position is not None:
        parent.insert(position, child)
    return child


def child_in_order(parent: Element, tag: str, order: str, *, another: bool = False) -> Element:
    """The child with this tag, made if need be where the schema's `order` of tags puts it."""
    found = parent.find(f"{{*}}{tag}")
    if found is not None and not another:
        return found
    earlier = order.split()[: order.split().index(tag) + 1]
    position = max((index + 1 for index, child in enumerate(parent) if tag_of(child) in earlier), default=0)
    return new_child(parent, tag, position)


def tag_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]
