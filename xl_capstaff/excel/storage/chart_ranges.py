"""Pointing a chart's series at more or fewer rows (ECMA-376 part 1, 21.2)."""

import re

from xl_capstaff.excel.storage.archive import Archive, Element, new_child, tag_of
from xl_capstaff.inputs.formats.areas import Area, Rows

_CHART_PART = re.compile(r".*charts/chart[^/]*\.xml")


def follow(archive: Archive, old: Area, rows: Rows) -> None:
    """Make each series that shows a column of `old` show `rows`, which start at the same cell."""
    for part in filter(_CHART_PART.fullmatch, archive.zip.namelist()):
        for source in list(archive.xml(part).iter("{*}numRef", "{*}strRef")):
            formula = source.find("{*}f")
            area = None if formula is None else Area.named_by(formula.text or "")
            if formula is not None and area and area.overlaps(old) and (area.top, area.width) == (old.top, 1):
                archive.edit(part)
                formula.text = area.with_height(len(rows)).reference
                _fill_cache(source, [row[area.left - old.left] for row in rows])


def _fill_cache(source: Element, values: list[object]) -> None:
    """Previews and Protected View draw from this copy of the cells."""
    tag = tag_of(source).replace("Ref", "Cache")
    cache = source.find(f"{{*}}{tag}")
    if cache is None:
        cache = new_child(source, tag, 1)
    cache[:] = cache.findall("{*}formatCode")
    new_child(cache, "ptCount", val=str(len(values)))
    for index, value in enumerate(values):
        if value is not None:
            new_child(new_child(cache, "pt", idx=str(index)), "v").text = str(value)
