"""A CSV or other separated text file as a grid, whatever its encoding and separator."""

import codecs
import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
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
_BLOCK = 1 << 16
_BATCH = 200
_LINE_END = re.compile(r"\r\n?|\n")


def text_grid(stream: BinaryIO, source: str, form: Form, options: ReadOptions) -> Grid:
    """A grid whose rows are read from `stream` as they are needed, so it must stay open."""
    limits.check_size(source, size_of(stream), limits.TEXT_FILE_BYTES)
    encoding = find_encoding(stream, source, options.encoding)
    stream.seek(0)
    sample = codecs.getincrementaldecoder(encoding.name)(encoding.errors).decode(stream.read(_SAMPLE_BYTES))
    named = _SEPARATOR_LINE.match(sample)
    offered = [each for each in _SEPARATORS if each in sample or each == _SEPARATORS[0]]
    separator = named[1] if named else max(offered, key=lambda each: _merit(sample, each, form, options))
    return Grid(
        _Records(stream, source, encoding, separator),
        source,
        separator=separator,
        code_page_assumed=encoding.errors == AS_WESTERN,
    )


def _merit(sample: str, separator: str, form: Form, options: ReadOptions) -> tuple[int, float]:
    """How many headings a separator uncovers; failing those, what share of the rows it splits evenly."""
    try:
        records = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
        top = list(itertools.islice(filter(any, records), limits.HEADING_ROWS))
    except csv.Error:
        return 0, 0
    widths = Counter(len(row) for row in top if len(row) > 1)
    if header := find_header(list(enumerate(top)), form, options):
        return header.known, widths[len(header.texts)] / len(top)
    return 0, max(widths.values(), default=0) / max(len(top), 1)


@dataclass
class _Records:
    """Numbered as Excel numbers them: a quoted line break does not start a new row."""

    stream: BinaryIO
    source: str
    encoding: Encoding
    separator: str

    def __iter__(self) -> Iterator[Row]:
        return itertools.chain.from_iterable(self._opened())

    def _opened(self) -> Iterator[Sequence[Row]]:
        self.stream.seek(0)
        text = io.TextIOWrapper(self.stream, self.encoding.name, self.encoding.errors, newline="")
        try:
            yield from self._batches(_Lines(text, self.source))
        finally:
            if not self.stream.closed:
                text.detach()

    def _batches(self, lines: "_Lines") -> Iterator[Sequence[Row]]:
        # Unless it is strict, csv lets one stray quote swallow every row below it.
        reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=True, strict=True)
        done = 0
        while True:
            batch: list[list[str]] = []
            lines_before = reader.line_num
            try:
                batch.extend(itertools.islice(reader, _BATCH))
            except csv.Error:
                taken = sum(1 + len(_LINE_END.findall(",".join(record))) for record in batch)
                spanned, last = reader.line_num - lines_before - taken, lines.numbered(reader.line_num)
                batch.append(self._untidy_record(done + len(batch) + 1, spanned, last))
            if not batch:
                return
            if len(widest := max(batch, key=len)) > LAST_COLUMN:
                number = done + batch.index(widest) + 1
                raise limits.too_large(self.source, f"row {number:,} has more than {LAST_COLUMN:,} columns")
            done += len(batch)
            yield batch

    def _untidy_record(self, number: int, lines: int, line: str) -> list[str]:
        """Text after a closing quote, as in `"83" ,`, does no harm while the quotes pair up on one line."""
        if lines == 1 and line.count('"') % 2 == 0 and len(line) < csv.field_size_limit():
            return next(csv.reader([line], delimiter=self.separator, skipinitialspace=True))
        raise InputError(
            f'{locate(self.source, number)}: a double quote (") is not closed, or a value runs past '
            f"{csv.field_size_limit():,} characters. Remove the quote, or export without the long column."
        )


@dataclass
class _Lines:
    """Read in blocks, so that the limits cost nothing a line."""

    text: TextIO
    source: str
    block: Sequence[str] = ()
    before: int = 0

    def __iter__(self) -> Iterator[str]:
        return itertools.chain.from_iterable(self._blocks())

    def numbered(self, number: int) -> str:
        """A line of the block in hand."""
        return self.block[number - self.before - 1]

    def _blocks(self) -> Iterator[Sequence[str]]:
        while content := self.text.read(_BLOCK) + self.text.readline(limits.LINE_LENGTH):
            self.before += len(self.block)
            self.block = io.StringIO(content, newline="").readlines()
            if len(longest := max(self.block, key=len)) >= limits.LINE_LENGTH:
                line = self.before + self.block.index(longest) + 1
                raise limits.too_large(
                    self.source, f"line {line:,} runs past {limits.LINE_LENGTH:,} characters"
                )
            if self.before + len(self.block) > limits.TEXT_LINES:
                raise limits.too_large(self.source, f"it has more than {limits.TEXT_LINES:,} lines")
            yield self.block
