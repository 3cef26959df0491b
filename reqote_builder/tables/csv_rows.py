"""Requests from a spreadsheet that was saved as text."""

import csv
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice, tee
from typing import TextIO

from ..problems import ReqoteError
from .header import LOWEST_HEADER, NO_HEADER, Cells, Header, find_header
from .rows import Row, lines

_DELIMITERS = ";\t,|"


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
        return sum(1 for _ in islice(self._records(), most))

    def __iter__(self) -> Iterator[Row]:
        return (self._header.row(number, cells) for number, cells in self._records())

    def _records(self) -> Iterator[tuple[int, Cells]]:
        self._text.seek(0)
        number, source = 0, islice(lines(self._text), self._skipped, None)
        try:
            for number, values in enumerate(self._cells(source), 1):
                cells = dict(enumerate(values))
                if self._header.is_request(number, cells):
                    yield number, cells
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


def _split(top: Sequence[str], delimiter: str) -> list[Cells]:
    rows: list[Cells] = []
    with suppress(csv.Error, ValueError):
        reader = csv.reader(top, delimiter=delimiter, skipinitialspace=True)
        rows += (dict(enumerate(cells)) for cells in reader)
    return rows
