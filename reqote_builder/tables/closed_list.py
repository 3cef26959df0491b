"""A list of document numbers, however it was saved."""

import re
import unicodedata
from collections.abc import Container, Iterator
from io import TextIOWrapper
from pathlib import Path

from .opening import content_of
from .rows import lines

_FIRST_CELL = re.compile(r'[\t;,]*\s*(?:=?"(?P<quoted>(?:[^"]|"")*)"|(?P<plain>[^\t;,]*))')


def listed_numbers(path: Path, known: Container[str | None]) -> Iterator[tuple[int, str]]:
    """For each line that is not blank, yield its number and the document number in it."""
    with content_of(path) as (content, _):
        rows = (
            enumerate(lines(content), 1)
            if isinstance(content, TextIOWrapper)
            else content.first_cells()
        )
        for number, line in rows:
            # A document number may itself hold a quote or a delimiter.
            readings = list(_readings(unicodedata.normalize("NFC", line).strip()))
            if reading := next((each for each in readings if each in known), readings[-1]):
                yield number, reading


def _readings(line: str) -> Iterator[str]:
    """Yield the line, and then what is left without each thing that a spreadsheet adds."""
    yield line
    yield from (line.partition(delimiter)[0].strip() for delimiter in "\t;")
    if found := _FIRST_CELL.match(line):
        cell = (found["plain"] or (found["quoted"] or "").replace('""', '"')).strip()
        yield cell
        yield cell.removeprefix("'")
