"""From a path or a DataFrame to the grid that holds the table we want."""

import contextlib
import itertools
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from xl_capstaff.base.errors import InputError
from xl_capstaff.base.notices import Progress
from xl_capstaff.inputs.formats.frame import frame_grid
from xl_capstaff.inputs.formats.opening import OLD_WORKBOOK, ZIPPED_WORKBOOK, opened, size_of, starts_with
from xl_capstaff.inputs.grid import Grid, Row
from xl_capstaff.inputs.layout.headings import Form
from xl_capstaff.inputs.layout.separated_text import text_grid
from xl_capstaff.inputs.layout.sheet_choice import chosen_grid
from xl_capstaff.inputs.read_options import ReadOptions, Source

if TYPE_CHECKING:
    from xl_capstaff.inputs.formats.any_workbook import Workbook


_ROWS_A_REPORT = 20_000


@contextlib.contextmanager
def open_grid(
    source: Source, form: Form, options: ReadOptions, progress: Progress | None = None
) -> Iterator[Grid]:
    """A grid that can be read until the block ends. `progress` counts the file's bytes."""
    if not isinstance(source, str | os.PathLike):
        if options.sheet is not None:
            raise InputError(f"A DataFrame has no sheets. Leave {form.sheet_option} out.")
        yield frame_grid(source)
        return
    path = Path(source)
    with opened(path) as stream, _file_grid(stream, path.name, form, options) as grid:
        yield replace(grid, rows=_Watched(grid, stream, progress)) if progress else grid


@contextlib.contextmanager
def workbook_in(source: object) -> Iterator["Workbook | None"]:
    """None for a text file or a DataFrame, which must not pay for importing the workbook readers."""
    if not isinstance(source, str | os.PathLike):
        yield None
        return
    with opened(Path(source)) as stream:
        if starts_with(stream, ZIPPED_WORKBOOK, OLD_WORKBOOK):
            from xl_capstaff.inputs.formats.any_workbook import open_workbook

            with open_workbook(stream, Path(source).name) as book:
                yield book
        else:
            yield None


@contextlib.contextmanager
def _file_grid(stream: BinaryIO, name: str, form: Form, options: ReadOptions) -> Iterator[Grid]:
    if starts_with(stream, ZIPPED_WORKBOOK, OLD_WORKBOOK):
        from xl_capstaff.inputs.formats.any_workbook import open_workbook

        with open_workbook(stream, name) as book:
            yield chosen_grid(book, form, options)
    elif options.sheet is not None:
        raise InputError(f"{name} is a text file, which has no sheets. Leave {form.sheet_option} out.")
    else:
        yield text_grid(stream, name, form, options)


@dataclass(frozen=True)
class _Watched:
    grid: Grid
    stream: BinaryIO
    progress: Progress

    def __iter__(self) -> Iterator[Row]:
        return itertools.chain.from_iterable(self._stretches())

    def _stretches(self) -> Iterator[Iterable[Row]]:
        size, rows = size_of(self.stream), iter(self.grid.rows)
        for count, first in enumerate(rows):
            if count:
                self.progress(min(self.stream.tell(), size - 1), size)
            yield [first]
            yield itertools.islice(rows, _ROWS_A_REPORT - 1)
        self.progress(size, size)
