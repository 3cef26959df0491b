"""Requests from JSON or JSON Lines, one at a time."""

import json
import re
from collections.abc import Collection, Iterator
from decimal import Decimal
from itertools import islice
from typing import TextIO

from ..problems import Problem, ReqoteError, Rule, short_repr
from .columns import path_of
from .rows import LONGEST_ROW, Row, lines


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    data: dict[str, object] = {}
    for key, value in pairs:
        if key in data:
            raise ReqoteError(f"the key {short_repr(key)} stands twice")
        data[key] = value
    return data


_DECODER = json.JSONDecoder(parse_float=Decimal, object_pairs_hook=_without_repeats)
_BLANKS = re.compile(r"\s+")


class JsonRows:
    """Rows are numbered by their lines in JSON Lines, and by their places in a list."""

    def __init__(self, text: TextIO, ignored: Collection[str], *, in_lines: bool) -> None:
        self._text, self._ignored, self._in_lines = text, ignored, in_lines

    def count(self, most: int) -> int:
        return sum(1 for _ in islice(self, most))

    def __iter__(self) -> Iterator[Row]:
        for row in _rows(self._text, self._in_lines):
            if isinstance(row.data, dict):
                for name in self._ignored:
                    _drop(row.data, name)
            yield row


def _drop(data: dict[str, object], name: str) -> None:
    """As with a column, case and separators do not matter. But an exact key is the one meant."""
    alike = [key for key in data if path_of(key) == path_of(name)]
    for key in [name] if name in data else alike:
        del data[key]


def _rows(text: TextIO, in_lines: bool) -> Iterator[Row]:
    text.seek(0)
    if not in_lines:
        first = text.read(LONGEST_ROW).lstrip().partition("\n")[0]
        in_lines = first.startswith("{") and not _line(1, first).problems
        text.seek(0)
    if in_lines:
        return (_line(number, line) for number, line in enumerate(lines(text), 1) if line.strip())
    return _document(_Scanner("", text))


def _line(number: int, line: str) -> Row:
    try:
        scanner = _Scanner(line.rstrip(), line_number=number)
        data = scanner.value()
        scanner.end()
    except ReqoteError as error:
        return Row(number, None, [Problem.error(Rule.SOURCE, "", str(error))])
    return Row(number, data)


def _document(scanner: "_Scanner") -> Iterator[Row]:
    if not scanner.takes("["):
        yield Row(1, scanner.value())
    elif not scanner.takes("]"):
        number = 1
        yield Row(number, scanner.value())
        while not scanner.takes("]"):
            if not scanner.takes(","):
                raise scanner.error("a comma or ] is missing")
            number += 1
            yield Row(number, scanner.value())
    scanner.end()


class _Scanner:
    """Reads values from a window that moves through the text, so memory stays small."""

    def __init__(self, window: str, rest: TextIO | None = None, line_number: int = 1) -> None:
        self._window, self._rest, self._at = window, rest, 0
        self._first_line = line_number

    def takes(self, character: str) -> bool:
        self._advance()
        found = self._window.startswith(character, self._at)
        self._at += found
        return found

    def value(self) -> object:
        self._advance()
        try:
            value, self._at = _DECODER.raw_decode(self._window, self._at)
        except json.JSONDecodeError as error:
            near_the_end = len(self._window) - error.pos < LONGEST_ROW // 2
            if self._rest and (near_the_end or error.msg.startswith("Unterminated")):
                raise self.error("the request is longer than 1 MiB") from None
            self._at = error.pos
            raise self.error(re.sub("( starting)? at$", "", error.msg).lower()) from None
        except ReqoteError as error:
            raise self.error(f"{error} in the request that starts here") from None
        except (ValueError, ArithmeticError, RecursionError):
            raise self.error("a number is too long, or the nesting too deep") from None
        return value

    def end(self) -> None:
        self._advance()
        if self._at < len(self._window):
            raise self.error("more follows the end")

    def error(self, text: str) -> ReqoteError:
        return ReqoteError(f"line {self._line_number()} is no valid JSON: {text}.")

    def _line_number(self) -> int:
        return self._first_line + self._window.count("\n", 0, self._at)

    def _advance(self) -> None:
        """Skip blanks, and keep room for the longest row ahead."""
        while True:
            if blanks := _BLANKS.match(self._window, self._at):
                self._at = blanks.end()
            if not self._rest or len(self._window) - self._at > 2 * LONGEST_ROW:
                return
            more = self._rest.read(2 * LONGEST_ROW)
            self._first_line = self._line_number()
            self._window, self._at = self._window[self._at :] + more, 0
            self._rest = self._rest if more else None
