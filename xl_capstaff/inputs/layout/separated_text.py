"""A CSV or other separated text file as a grid, whatever its encoding and separator."""

import codecs
import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import BinaryIO, TextIO

from xl_capstaff.base.errors import InputError
from xl_capstaff.inputs.formats import limits
from xl_capstaff.inputs.formats.areas import LAST_COLUMN
from xl_capstaff.inputs.formats.encodings import AS_WESTERN, Encoding, find_encoding
from xl_capstaff.inputs.formats.opening import size_of
from xl_capstaff.inputs.grid import Grid, Row, locate
from xl_capstaff.inputs.layout.header import find_header
from xl_capstaff.inputs.layout.headings import Form
from xl_capstaff.inputs.read_options import ReadOptions

# A file of one column takes the first, which must be one that says nothing about its numbers.
_SEPARATORS = "\t,;|"
_SEPARATOR_LINE = re.compile(r'"?sep=([,;\t|:~^])', re.IGNORECASE)
_SAMPLE_BYTES = 200_000


def text_grid(stream: BinaryIO, source: str, form: Form, options: ReadOptions) -> Grid:
    """A grid whose rows are read from `stream` as they are needed, so it must stay open."""
    limits.check_size(source, size_of(stream), limits.TEXT_FILE_BYTES)
    encoding = find_encoding(stream, source, options.encoding)
    stream.seek(0)
    sample = codecs.getincrementaldecoder(encoding.name)(encoding.errors).decode(stream.read(_SAMPLE_BYTES))
    named = _SEPARATOR_LINE.match(sample)
    separator = named[1] if named else max(_SEPARATORS, key=lambda each: _merit(sample, each, form, options))
    return Grid(
        _Records(stream, source, encoding, separator),
        source,
        separator=separator,
        code_page_assumed=encoding.errors == AS_WESTERN,
    )


def _merit(sample: str, separator: str, form: Form, options: ReadOptions) -> tuple[int, int]:
    """How many headings a separator uncovers; failing those, how many rows it splits evenly."""
    try:
        records = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
        top = list(itertools.islice(filter(any, records), limits.HEADING_ROWS))
    except csv.Error:
        return 0, 0
    widths = Counter(len(row) for row in top if len(row) > 1)
    if header := find_header(list(enumerate(top)), form, options):
        return len(header.positions), widths[len(header.texts)]
    return 0, max(widths.values(), default=0)


@dataclass
class _Records:
    """Numbered as Excel numbers them: a quoted line break does not start a new row."""

    stream: BinaryIO
    source: str
    encoding: Encoding
    separator: str
    line: str = ""

    def __iter__(self) -> Iterator[Row]:
        self.stream.seek(0)
        text = io.TextIOWrapper(self.stream, self.encoding.name, self.encoding.errors, newline="")
        try:
            yield from self._records(text)
        finally:
            if not self.stream.closed:
                text.detach()

    def _records(self, text: TextIO) -> Iterator[Row]:
        # Unless it is strict, csv lets one stray quote swallow every row below it.
        reader = csv.reader(self._lines(text), delimiter=self.separator, skipinitialspace=True, strict=True)
        for number in itertools.count(1):
            lines_before = reader.line_num
            try:
                record = next(reader, None)
            except csv.Error:
                record = self._untidy_record(number, reader.line_num - lines_before)
            if record is None:
                return
            if len(record) > LAST_COLUMN:
                raise limits.too_large(self.source, f"row {number:,} has more than {LAST_COLUMN:,} columns")
            yield record

    def _untidy_record(self, number: int, lines: int) -> list[str]:
        """Text after a closing quote, as in `"83" ,`, does no harm while the quotes pair up on one line."""
        if lines == 1 and self.line.count('"') % 2 == 0 and len(self.line) < csv.field_size_limit():
            return next(csv.reader([self.line], delimiter=self.separator, skipinitialspace=True))
        raise InputError(
            f'{locate(self.source, number)}: a double quote (") is not closed, or a value runs past '
            f"{csv.field_size_limit():,} characters. Remove the quote, or export without the long column."
        )

    def _lines(self, text: TextIO) -> Iterator[str]:
        count = 0
        while line := text.readline(limits.LINE_LENGTH):
            count += 1
            if len(line) == limits.LINE_LENGTH:
                raise limits.too_large(self.source, f"line {count:,} runs past {len(line):,} characters")
            if count > limits.TEXT_LINES:
                raise limits.too_large(self.source, f"it has more than {limits.TEXT_LINES:,} lines")
            self.line = line
            yield line
