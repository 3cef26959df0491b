"""The list of what the user has closed by hand, however it was saved."""

import re
from collections.abc import Container, Iterator
from io import TextIOWrapper
from pathlib import Path
from typing import NamedTuple

from ..normal_forms import normalized
from .opening import GUESS, content_of
from .rows import lines

_FIRST_CELL = re.compile(r'[\t;,]*\s*(?:=?"(?P<quoted>(?:[^"]|"")*)"|(?P<plain>[^\t;,]*))')
_LONGEST_KEY = 1000  # room for a path. The limit keeps an endless line quick


class ClosedList(NamedTuple):
    keys: set[str]
    unknown: list[tuple[int, str]]
    """The number of each line that names nothing we know, and what it names."""
    hidden_rows: int
    """How many rows of a workbook were skipped, since a filter or a person hides them."""


def read_closed_list(path: Path, known: Container[str]) -> ClosedList:
    """Each line starts with one of the `known` keys. A note may follow it."""
    keys, unknown, is_first = set(), [], True
    with content_of(path, can_name_encoding=False) as (content, is_guessed):
        if isinstance(content, TextIOWrapper):
            rows, hidden = list(enumerate(lines(content), 1)), 0
        else:
            rows, hidden = content.first_cells()
    for number, written in rows:
        line = normalized("NFC", _as_utf8(written) if is_guessed else written).strip()
        if not (cell := _first_cell(line)):
            continue
        readings = (text for e in _readings(line, cell) for text in (e, e.replace("\xa0", " ")))
        if key := next((each for each in readings if each in known), None):
            keys.add(key)
        elif not (is_first and _is_header(cell)):
            unknown.append((number, cell.removeprefix("'")))
        is_first = False
    return ClosedList(keys, unknown, hidden)


def _as_utf8(line: str) -> str:
    """Several programs append to such a list, so some lines can be UTF-8 while others are not."""
    try:
        return line.encode(GUESS).decode("utf-8")
    except UnicodeError:
        return line


def _first_cell(line: str) -> str:
    found = _FIRST_CELL.match(line)
    assert found  # the pattern matches the empty text too
    return (found["plain"] or (found["quoted"] or "").replace('""', '"')).strip()


def _readings(line: str, cell: str) -> Iterator[str]:
    """Yield what the key could be, the longest first: it may itself hold a blank or a delimiter."""
    yield line
    yield from (line.partition(delimiter)[0].strip() for delimiter in "\t;")
    yield cell
    yield (text := cell.removeprefix("'"))  # as `reqote status --csv` writes a number
    # "A1 settled by phone", or "A1: settled"
    for gap in reversed(list(re.finditer(r":?\s+", text[:_LONGEST_KEY]))):
        yield text[: gap.start()]


def _is_header(cell: str) -> bool:
    """A header such as "Dokumentennummer" has no digit, while a mistyped number has."""
    return not any(character.isdigit() for character in cell)
