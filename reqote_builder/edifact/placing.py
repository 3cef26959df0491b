"""Finding each segment's definition, also in a damaged message.

Nothing is judged here. The checker looks for wrong order, repeats and gaps afterwards, on the
whole tree, so that one misplaced segment cannot make the rest look wrong.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from .definitions import SegmentDefinition
from .occurrences import Occurrence
from .segments import Segment

_LOOK_AHEAD = 8  # how many segments ahead, and how many groups back, a guess considers


class Placement(NamedTuple):
    message: Occurrence
    occurrences: list[Occurrence | None]
    """One for each segment in turn; None for a segment that the guide does not know."""


class _Candidate(NamedTuple):
    """What a segment could be: a definition within a group of the message."""

    group: Occurrence
    definition: SegmentDefinition

    def is_free(self) -> bool:
        return self.group.count(self.definition) < self.definition.repeats

    def is_missing(self) -> bool:
        return self.definition.required and not self.group.count(self.definition)


def place(message: SegmentDefinition, segments: Sequence[Segment], most_misfits: int) -> Placement:
    """Place the segments. Stop early once more than `most_misfits` did not fit."""
    placer, misfits = _Placer(message, segments), 0
    while len(placer.occurrences) < len(segments) and misfits <= most_misfits:
        misfits += not placer.place_next()
    return Placement(placer.message, placer.occurrences)


class _Placer:
    def __init__(self, message: SegmentDefinition, segments: Sequence[Segment]) -> None:
        self.segments = segments
        self.message = self.cursor = Occurrence(message, Segment(""))
        self.occurrences: list[Occurrence | None] = []
        self.groups: list[Occurrence] = []

    def place_next(self) -> bool:
        """Place a segment, and tell whether it fitted into an open group."""
        index = len(self.occurrences)
        candidate = next(_candidates(self.cursor.lineage(), self.segments[index]), None)
        if candidate and candidate.is_free():
            self.occurrences.append(self._add(candidate, index))
            return True
        if not self._place_swapped_pair(index):
            self.occurrences.append(self._recover(index, candidate))
        return False

    def _recover(self, index: int, taken: _Candidate | None) -> Occurrence | None:
        """Try the explanations for a segment that has no free place, the likeliest first.

        `taken` is the place that it would have, if an earlier segment has used that up.
        """
        segment = self.segments[index]
        in_closed_groups = list(_candidates(reversed(self.groups[-_LOOK_AHEAD:]), segment))
        opener = self._best(
            (free for free in self._free() if free.definition.member_for(segment)), index
        )

        # It comes late, and a group still lacks it: a COM that stands after NAD+MR.
        if lacking := next(filter(_Candidate.is_missing, in_closed_groups), None):
            return self._add(lacking, index)

        # It is one too many: a second PIA. But if the segments after it would fill a group too,
        # it rather starts the next position, whose LIN is missing.
        if taken:
            is_copy = segment.body == self.segments[index - 1].body
            if is_copy or not opener or self._fit(opener.definition, index) < 2:
                return self._add(taken, index)

        # Its qualifier is wrong: DTM+138 where DTM+137 must stand.
        meant = None if taken else self._best(self._free_with_tag(segment.tag), index + 1)
        if meant and (meant.definition.required or not (opener or in_closed_groups)):
            occurrence = self._add(meant, index)
            occurrence.guessed = True
            return occurrence

        # The segment that opens its group is missing: a LOC without its NAD+DP.
        has_earlier_place = any(map(_Candidate.is_free, in_closed_groups))
        if opener and (opener.definition.required or not has_earlier_place):
            group = self._add(opener, index)
            group.segment, group.implied = Segment(group.definition.tag), True
            return self._add(next(_candidates([group], segment)), index)

        # It comes late for a group that could do without it. Or else the guide does not know it.
        return self._add(in_closed_groups[0], index) if in_closed_groups else None

    def _free_with_tag(self, tag: str) -> Iterator[_Candidate]:
        """Yield what could come next and differs from such a segment only in its qualifier."""
        return (e for e in self._free() if e.definition.tag == tag and e.definition.qualifier)

    def _place_swapped_pair(self, index: int) -> bool:
        """If a segment stands just before the one that opens its group, place both: LOC, NAD+DP."""
        segment, *following = self.segments[index : index + 3]
        opener = next(_candidates(self.cursor.lineage(), following[0]), None) if following else None
        definition = opener.definition.member_for(segment) if opener else None
        if not (opener and definition) or following[-1].tag == segment.tag:
            return False
        group = self._add(opener, index + 1)
        self.occurrences += [self._add(_Candidate(group, definition), index), group]
        return True

    def _add(self, candidate: _Candidate, index: int) -> Occurrence:
        group, definition = candidate
        occurrence = group.add(definition, self.segments[index], index + 1)
        if definition.members:
            self.groups.append(occurrence)
        # A single segment that comes late does not close the group that it interrupts.
        if definition.members or occurrence.rank > self.cursor.rank:
            self.cursor = occurrence
        return occurrence

    def _free(self) -> Iterator[_Candidate]:
        """Yield what could come next, nearest first."""
        start = 0
        for group in self.cursor.lineage():
            ahead = (_Candidate(group, member) for member in group.definition.members[start:])
            yield from filter(_Candidate.is_free, ahead)
            if group.group:
                start = group.group.definition.order[group.definition.key]

    def _best(self, candidates: Iterable[_Candidate], members_from: int) -> _Candidate | None:
        """Return the candidate whose group the segments from that index on would fill best."""
        size = self.segments[len(self.occurrences)].size

        def likeness(candidate: _Candidate) -> tuple[int, bool, bool]:
            definition = candidate.definition
            has_its_size = len(definition.elements) + 1 == size
            return self._fit(definition, members_from), has_its_size, definition.required

        return max(candidates, key=likeness, default=None)

    def _fit(self, group: SegmentDefinition, start: int) -> int:
        """Score how well the segments from an index on would fill a group."""
        ahead = self.segments[start : start + _LOOK_AHEAD]
        found = list(takewhile(bool, map(group.member_for, ahead)))
        return len(found) - sum(each.required and each not in found for each in group.members)


def _candidates(groups: Iterable[Occurrence], segment: Segment) -> Iterator[_Candidate]:
    for group in groups:
        if definition := group.definition.member_for(segment):
            yield _Candidate(group, definition)
