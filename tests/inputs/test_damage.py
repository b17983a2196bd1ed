"""Our own parsers on damaged copies of our workbooks: a result or a clear error, never a traceback.

Random bytes mostly break the zip or the XML, so these edits keep both whole and spoil what they say.
"""

import contextlib
import random
import re
import zipfile

import pytest

from tests.inputs.tables import DAYS, HEAD
from tests.inputs.writers import write_book, write_zip
from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.grid import BadCell
from xl_capstaff.loading.any_table import load_any

COPIES = 150
SHEETS = {"History": [[*HEAD, "note"], *DAYS, ["Total", BadCell("#N/A")]], "Targets": [["target"], [900]]}
VALUES = [
    b"",
    b"-1",
    b"0",
    b"1e999",
    b"NaN",
    b"99999999999",
    b"XFE1",
    b"A1048577",
    b"s",
    b"d",
    b"e",
    b"../x",
    b"9" * 5000,
]
WORDS = [
    b"\xff\xff\xff\xff",
    b"\xff\xff\xff\x7f",
    b"\0\0\0\0",
    b"\0\0\xf0\x7f",
    b"\0\0\xf8\xff",
    b"\x80\x80\x80\x80",
]


def spoilt_xml(content, draw):
    """Another value, or an element or attribute dropped or doubled."""
    values = list(re.finditer(rb'(?<==")[^"]*(?=")|(?<=>)[^<>]+(?=<)', content))
    pieces = list(re.finditer(rb'<([\w:-]+)[^<>]*(?:/>|>[^<>]*</\1>)| [\w:-]+="[^"]*"', content))
    if values and draw.random() < 0.7:
        found, new = draw.choice(values), draw.choice(VALUES)
    else:
        found = draw.choice(pieces)
        new = found[0] * draw.choice([0, 2])
    return content[: found.start()] + new + content[found.end() :]


def spoilt_records(content, draw):
    start = draw.randrange(len(content) + 1)
    new = draw.choice([*WORDS, draw.randbytes(1)])
    return content[:start] + new + (content[start + len(new) :] if draw.random() < 0.9 else b"")


def damaged_copies(path, count, seed=0):
    with zipfile.ZipFile(write_book(path, SHEETS)) as package:
        whole = {
            name: package.read(name) for name in package.namelist() if not re.search("theme|docProps", name)
        }
    draw = random.Random(seed)
    for _ in range(count):
        parts = dict(whole)
        for name in draw.sample(sorted(parts), draw.randint(1, 2)):
            parts[name] = (spoilt_records if name.endswith(".bin") else spoilt_xml)(parts[name], draw)
        if draw.random() < 0.05:
            del parts[name]
        yield write_zip(path, parts)


@pytest.mark.parametrize("suffix", [".xlsx", ".xlsb", ".ods"])
def test_a_damaged_workbook_is_read_or_refused_in_our_words(tmp_path, suffix):
    read = 0
    for path in damaged_copies(tmp_path / f"damaged{suffix}", COPIES):
        with contextlib.suppress(InputError):
            load_any(path)
            read += 1
    # Both happen, so the damage reaches past the zip, and matters.
    assert 0 < read < COPIES
