"""Requests from a spreadsheet that was saved as text."""

import csv
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice, tee
from typing import TextIO

from ..problems import Problem, ReqoteError, Rule
from .codes import is_location
from .header import LOWEST_HEADER, NO_HEADER, Cells, Header, find_header
from .rows import Row, lines

_DELIMITERS = ";\t,|"

_Texts = dict[int, str]


class CsvRows:
    """Rows are numbered as the spreadsheet shows them."""

    def __init__(self, text: TextIO, ignored: Collection[str]) -> None:
        self._text = text
        top = list(islice(lines(text), LOWEST_HEADER))
        declared = re.fullmatch(r'"?sep=(.)"?[;,\t]*\n?', top[0], re.IGNORECASE)
        self._skipped = 1 if declared else 0
        splits = {
            each: _split(top[self._skipped :], each)
            for each in (declared[1] if declared else _DELIMITERS)
        }
        headers = {delimiter: find_header(enumerate(rows, 1)) for delimiter, rows in splits.items()}
        self._delimiter = max(headers, key=lambda delimiter: headers[delimiter][0])
        known, number = headers[self._delimiter]
        if not known:
            raise ReqoteError(f"it is no JSON, and has {NO_HEADER}")
        header = splits[self._delimiter][number - 1]
        self._header = Header(number, header, ignored, decimal_comma=self._delimiter != ",")

    def count(self, most: int) -> int:
        requests = (each for each in self._records() if self._header.is_request(*each))
        return sum(1 for _ in islice(requests, most))

    def __iter__(self) -> Iterator[Row]:
        """A warning about a swallowed row comes as a row without data. It is no request's."""
        for number, cells in self._records():
            if location := self._swallowed_location(cells):
                yield Row(number, None, [_swallowed(location)])
            if self._header.is_request(number, cells):
                yield self._header.row(number, cells)

    def _swallowed_location(self, cells: _Texts) -> str | None:
        """Find a row inside a cell. Two ditto marks make one cell of all that is between them."""
        for index, cell in cells.items():
            column = self._header.columns.get(index)
            if "\n" not in cell or (column and column.is_list):  # a list may well have such IDs
                continue
            lines_with_fields = (line for line in cell.split("\n") if self._delimiter in line)
            fields = (
                each.strip() for line in lines_with_fields for each in line.split(self._delimiter)
            )
            if location := next(filter(is_location, fields), None):
                return location
        return None

    def _records(self) -> Iterator[tuple[int, _Texts]]:
        self._text.seek(0)
        number, source = 0, islice(lines(self._text), self._skipped, None)
        try:
            for number, values in enumerate(self._cells(source), 1):
                yield number, dict(enumerate(values))
        except csv.Error as error:
            text = f"row {number + 1} is no valid CSV ({error}). Check its quotes."
            raise ReqoteError(text) from None

    def _cells(self, source: Iterable[str]) -> Iterator[list[str]]:
        """Yield the cells of each row, without the blanks that people type after a delimiter.

        Blanks before a password must get a warning instead. So if there is such a column, each row
        is also read with its blanks, and that reading wins unless it splits the row differently.
        """
        reader = partial(csv.reader, delimiter=self._delimiter)
        if not any(column.is_secret for column in self._header.columns.values()):
            yield from reader(source, skipinitialspace=True, strict=True)
            return
        first, second = tee(source)
        with_blanks = reader(second)
        for cells in reader(first, skipinitialspace=True, strict=True):
            exact = next(with_blanks, [])
            is_same_row = [cell.strip() for cell in exact] == [cell.strip() for cell in cells]
            yield exact if is_same_row else cells


def _swallowed(location: str) -> Problem:
    return Problem.warning(
        Rule.CELL,
        "",
        f"a cell runs over several lines, and seems to have swallowed the row for {location}. "
        'That row is not sent. Remove the stray quotes, such as ditto marks (").',
    )


def _split(top: Sequence[str], delimiter: str) -> list[Cells]:
    rows: list[Cells] = []
    with suppress(csv.Error, ValueError):
        reader = csv.reader(top, delimiter=delimiter, skipinitialspace=True)
        rows += (dict(enumerate(cells)) for cells in reader)
    return rows
