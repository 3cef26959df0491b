"""The status as a table that fits the terminal. Nothing is cut."""

import re
import shutil
import textwrap
from collections.abc import Iterator, Sequence

from ...edifact.charset import printable
from ...tables.export import as_text
from .. import output
from .entries import Entry

_HEADER = ("DOCUMENT", "TO DO", "BY", "LOCATION", "USE CASE", "RECEIVER")
_COLOURS = {"remind": "red", "mend": "red", "order": "green"}
_USUAL_WIDTH, _LEAST_WIDTH, _WIDEST_CELL, _NARROWEST_DETAIL = 120, 80, 33, 30
_INDENT = "    "
_GLUE = "\0"  # stands for a blank at which no line may break, until the lines are made
_DAY_AND_TIME = re.compile(r"(?<=\d{4}-\d\d-\d\d) (?=\d\d:\d\d)")


def print_table(entries: Sequence[Entry], counts: Sequence[str]) -> None:
    width = max(shutil.get_terminal_size((_USUAL_WIDTH, 0)).columns, _LEAST_WIDTH)
    listed = [entry for entry in entries if entry.todo or entry.outcome]
    rows = [_cells(entry) for entry in listed]
    widths = [
        min(max(map(len, column)), _WIDEST_CELL) for column in zip(_HEADER, *rows, strict=True)
    ]
    if listed:
        for line in _lines(_HEADER, "DETAILS", widths, width):
            output.result(line)
        for entry, cells in zip(listed, rows, strict=True):
            for line in _lines(cells, entry.advice, widths, width):
                output.result(line, _COLOURS.get(entry.todo or ""))
            for warning in entry.warnings:
                for line in _wrap(printable(f"warning: {warning}"), width - len(_INDENT)):
                    output.result(_INDENT + line, "yellow")
        output.result("")
    for entry in entries:
        if not (entry.todo or entry.outcome):
            for line in _wrap(printable(f"{entry.state}: {entry.advice}"), width, _INDENT):
                output.result(line, "yellow")
    for text in [" ".join(counts)] if len(" ".join(counts)) <= width else counts:
        for line in _wrap(text, width):
            output.result(line)


def _cells(entry: Entry) -> list[str]:
    values = entry.document or "-", entry.todo or entry.outcome, entry.todo_by or entry.waited
    return [as_text(value) for value in (*values, entry.location, entry.use_case, entry.receiver)]


def _lines(cells: Sequence[str], details: str, widths: Sequence[int], width: int) -> Iterator[str]:
    """Yield the lines of one row. What has no room beside the first cells goes below them."""
    start, rest, details = "", list(cells), printable(details)
    for its_width in widths:
        if start and len(start) + max(its_width, len(rest[0])) > width:
            break
        start += f"{rest.pop(0):<{its_width}}  "
    room = width - len(start)
    longest = max(map(len, _DAY_AND_TIME.sub(_GLUE, details).split()), default=0)
    if not rest and (len(details) <= room or room >= max(_NARROWEST_DETAIL, longest)):
        first, *more = _wrap(details, max(room, 1)) or [""]
        yield (start + first).rstrip()
        yield from (" " * len(start) + line for line in more)
    else:
        yield from _wrap(start.rstrip(), width, _INDENT)
        below = "  ".join([*(cell.replace(" ", _GLUE) for cell in rest if cell), details])
        yield from (_INDENT + line for line in _wrap(below, width - len(_INDENT)))


def _wrap(text: str, width: int, indent: str = "") -> list[str]:
    """Break at blanks. A word that is longer than a line, such as a path, breaks at a separator."""
    if len(text) <= width:
        return [text.replace(_GLUE, " ")]
    room = width - len(indent)
    pieces = re.compile(rf".{{1,{room}}}$|.{{1,{room - 1}}}[/\\+:]|.{{{room}}}")
    words = _DAY_AND_TIME.sub(_GLUE, text).split(" ")
    text = " ".join(" ".join(pieces.findall(word)) for word in words)
    lines = textwrap.wrap(text, width, subsequent_indent=indent, break_on_hyphens=False)
    return [line.replace(_GLUE, " ") for line in lines]
