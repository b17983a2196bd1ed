"""The XML inside a zipped workbook, read piece by piece so that memory stays flat."""

import posixpath
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from xl_capstaff.inputs.formats.sheets import OversizeError

# Small, so that elements die young; otherwise the garbage collector goes through all that was read so far.
_CHUNK = 4096
_LARGEST_ELEMENT = 8_000_000


def local(tag: str) -> str:
    """A tag or attribute without its namespace, which differs between strict and usual workbooks."""
    return tag.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.items()}


def elements(package: zipfile.ZipFile, part: str, *names: str) -> Iterator[Element]:
    """Each complete element with one of these names."""
    return (element for _, element in placed_elements(package, part, *names))


def placed_elements(
    package: zipfile.ZipFile, part: str, *names: str
) -> Iterator[tuple[tuple[Element, ...], Element]]:
    """Each complete element with one of these names, after the elements that it stands in."""
    builder = TreeBuilder()
    top = builder.start("top", {})
    parser = XMLParser(target=builder)
    unfinished = 0
    with package.open(part) as stream:
        while chunk := stream.read(_CHUNK):
            if b"<!ENTITY" in chunk and not len(top):
                raise ValueError("a workbook defines no entities")
            parser.feed(chunk)
            unfinished += len(chunk)
            for place, element in _harvest((top,), names, growing=True):
                unfinished = 0
                if place:
                    yield place, element
            if unfinished > _LARGEST_ELEMENT:
                raise OversizeError("one of its rows takes up more than 8 MB")
    parser.close()
    yield from ((place, element) for place, element in _harvest((top,), names, growing=False) if place)


def _harvest(
    place: tuple[Element, ...], names: tuple[str, ...], *, growing: bool
) -> Iterator[tuple[tuple[Element, ...], Element]]:
    """Take every finished element out of a tree that is still being built. Unwanted ones have no place."""
    parent = place[-1]
    finished = len(parent) - 1 if growing and len(parent) else len(parent)
    for index, child in enumerate(parent):
        if local(child.tag) in names:
            if index < finished:
                yield place, child
        elif len(child):
            yield from _harvest((*place, child), names, growing=index == finished)
    if finished:
        del parent[:finished]
        yield (), parent


def links_of(package: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and name of each part that this one points to, by the link's id."""
    folder, name = posixpath.split(part)
    stored = {each.lower(): each for each in package.namelist()}
    links = {}
    for link in elements(package, posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship"):
        target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
        links[link.attrib["Id"]] = (
            link.attrib["Type"].rpartition("/")[2],
            stored.get(target.lower(), target),
        )
    return links
