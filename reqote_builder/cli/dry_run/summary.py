"""Counting which rows of a batch have which values. Memory stays small, however many there are."""

import pickle
from collections import defaultdict
from collections.abc import Container, Iterator
from operator import gt, lt
from typing import IO, Any, NamedTuple

from attrs import Factory, define

from ...composition.request import FILLED_IN, Request
from ...market import times
from ...message import Message
from ...tables.rows import value_of
from .facts import Key, Value, keys_and_values

MOST_VALUES = 1000
_MOST_ROW_NUMBERS = 5


@define
class Rows:
    """How many rows there are of some kind, and the numbers of the first few."""

    count: int = 0
    first: list[int] = Factory(list)

    @property
    def are_all_named(self) -> bool:
        return self.count == len(self.first)

    def add(self, row: int) -> None:
        self.count += 1
        if self.count <= _MOST_ROW_NUMBERS:
            self.first.append(row)


class Extreme(NamedTuple):
    place: Any
    value: Value
    rows: Rows


class Tally:
    """The values of one key, each with its rows."""

    def __init__(self) -> None:
        self.values: dict[Value, Rows] = defaultdict(Rows)
        """Only the first `MOST_VALUES` are counted here."""
        self.has_more = False
        self.not_given = Rows()
        self.lowest: dict[str, Extreme] = {}
        self.highest: dict[str, Extreme] = {}
        """By scale, and of all values, however many there are."""

    def add(self, value: Value | None, row: int) -> None:
        if value is None:
            self.not_given.add(row)
            return
        if value in self.values or len(self.values) < MOST_VALUES:
            self.values[value].add(row)
        else:
            self.has_more = True
        for scale, place in value.measures:
            for extremes, goes_beyond in ((self.lowest, lt), (self.highest, gt)):
                if scale not in extremes or goes_beyond(place, extremes[scale].place):
                    extremes[scale] = Extreme(place, value, Rows())
                if extremes[scale].value == value:
                    extremes[scale].rows.add(row)


@define
class Block:
    """The rows of one use case."""

    rows: Rows = Factory(Rows)
    tallies: dict[Key, Tally] = Factory(lambda: defaultdict(Tally))


class Summary:
    """Which rows are skipped is known only after the last. Until then the requests wait on disk."""

    def __init__(self, spool: IO[bytes]) -> None:
        self._spool, self._count = spool, 0

    def add(self, row: int, data: object, message: Message) -> None:
        filled_in = [step for step in FILLED_IN if value_of(data, step) is None]
        pickle.dump((row, message.request, filled_in), self._spool)
        self._count += 1

    def blocks(self, skipped: Container[int]) -> dict[str, Block]:
        """Return a block for each use case, without the rows that are skipped."""
        blocks: dict[str, Block] = defaultdict(Block)
        today = times.german_day(times.now())
        for row, request, filled_in in self._requests():
            if row in skipped:
                continue
            block = blocks[request.use_case]
            block.rows.add(row)
            for key, value in keys_and_values(request, filled_in, today):
                block.tallies[key].add(value, row)
        return blocks

    def _requests(self) -> Iterator[tuple[int, Request, list[str]]]:
        self._spool.seek(0)
        return (pickle.load(self._spool) for _ in range(self._count))
