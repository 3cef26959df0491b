"""Checking a placed message for unknown, misplaced, repeated and missing segments."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..edifact.definitions import SegmentDefinition
from ..edifact.error_codes import ErrorCode
from ..edifact.occurrences import Occurrence
from ..edifact.placing import Placement
from ..edifact.segments import Segment
from ..problems import either, short_repr
from .syntax_problem import SyntaxProblem

# In a REQOTE each of these opens a segment group, also where it is the only member.
_GROUP_TAGS = ("CCI", "CTA", "LIN", "NAD", "RFF")


class Structure:
    def __init__(self, placement: Placement, segments: Sequence[Segment]) -> None:
        self._message, self._occurrences = placement
        self._segments = segments
        self._garbled: set[int] = set()  # positions of known segments that found no definition
        self._surplus: set[Occurrence] = set()
        self._out_of_order: set[Occurrence] = set()
        self.problems = [
            *self._find_unknown(),
            *self._find_repeated(self._message),
            *self._find_misplaced(),
        ]
        if len(self._occurrences) == len(segments):
            self.problems += self._find_missing(self._message)

    @property
    def is_doubtful(self) -> bool:
        """Whether a damaged segment may be one of those that seem to be missing."""
        is_certain = all(occurrence.certain for occurrence in self._message.descendants())
        return bool(self._garbled or self._surplus) or not is_certain

    def belongs(self, occurrence: Occurrence) -> bool:
        """Whether a segment surely has this definition, so that its elements can be checked."""
        return occurrence.certain and not any(
            outer in self._surplus or (outer.implied and not outer.definition.required)
            for outer in occurrence.lineage()
        )

    def _find_unknown(self) -> Iterator[SyntaxProblem]:
        known_tags = {definition.tag for definition in self._message.definition.descendants()}
        for position, occurrence in enumerate(self._occurrences, 1):
            if occurrence is None:
                segment = self._segments[position - 1]
                if any(_resembles(segment.tag, known) for known in known_tags):
                    self._garbled.add(position)
                # An apostrophe in a password ends its segment early. The rest of the password then
                # looks like a tag, and must not be shown.
                name = segment.tag if segment.has_proper_tag else "a segment without a proper tag"
                text = f"{name} has no place here in the guide. Correct or remove it."
                yield SyntaxProblem(ErrorCode.MISPLACED, text, position=position)
            elif occurrence.guessed:
                yield _wrong_qualifier(occurrence)

    def _find_repeated(self, group: Occurrence) -> Iterator[SyntaxProblem]:
        for definition in group.definition.members:
            alike, most = group.all(definition.key), definition.repeats
            if len(alike) > most:
                # If there is one too many, report the one that is out of order.
                alike.sort(key=self._comes_early)
                self._surplus.update(alike[most:])
                is_group = definition.tag in _GROUP_TAGS
                code = ErrorCode.GROUP_REPEATED if is_group else ErrorCode.SEGMENT_REPEATED
                times = "once" if most == 1 else f"{most} times"
                yield _problem(code, f"{definition.key} may stand only {times} here.", alike[most])
        for member in group.members:
            if member.members and member not in self._surplus:
                yield from self._find_repeated(member)

    def _comes_early(self, occurrence: Occurrence) -> bool:
        following = self._occurrences[occurrence.position : occurrence.position + 1]
        return any(other and other.rank < occurrence.rank for other in following)

    def _find_misplaced(self) -> Iterator[SyntaxProblem]:
        occurrences = [each for each in self._occurrences if each and self.belongs(each)]
        ordered = _longest_run_in_order(occurrences)
        self._out_of_order = set(occurrences) - set(ordered)
        ranks = [occurrence.rank for occurrence in ordered]
        for each in occurrences:
            if each in self._out_of_order and each.group not in self._out_of_order:
                before = ordered[max(bisect_left(ranks, each.rank) - 1, 0)].position
                text = f"{each.definition.key} is out of order. It belongs after segment {before}."
                yield _problem(ErrorCode.MISPLACED, text, each)

    def _find_missing(self, group: Occurrence) -> Iterator[SyntaxProblem]:
        for definition in group.definition.members:
            if definition.required and not group.count(definition):
                yield from self._gap(definition, _position_before(group, definition))
        for member in group.members:
            definition = member.definition
            is_allowed = group.count(definition) <= definition.repeats
            if member.implied and definition.required and is_allowed:
                yield from self._gap(definition, member.position - 1)
            elif member.implied and member.position - 1 not in self._garbled:
                first = member.members[0]
                text = f"{first.definition.key} needs a {definition.tag} that opens its group."
                yield _problem(ErrorCode.MISPLACED, text, first)
            elif member.certain and is_allowed and member not in self._out_of_order:
                yield from self._find_missing(member)

    def _gap(self, definition: SegmentDefinition, position: int) -> Iterator[SyntaxProblem]:
        if self._garbled.isdisjoint((position, position + 1)):
            text = f"{definition.key} is missing after this segment. Add it."
            field = definition.field.replace("[]", "")
            yield SyntaxProblem(ErrorCode.MISSING, text, definition.tag, position, field=field)


def _problem(code: ErrorCode, text: str, at: Occurrence) -> SyntaxProblem:
    return SyntaxProblem(code, text, at.definition.tag, at.position, field=at.field())


def _wrong_qualifier(occurrence: Occurrence) -> SyntaxProblem:
    definition = occurrence.definition
    assert occurrence.group and definition.qualifier
    tag, element = definition.tag, definition.qualifier.element
    siblings = [each for each in occurrence.group.definition.members if each.tag == tag]
    options = either(code for sibling in siblings for code in sibling.qualifier_codes)
    found = occurrence.segment.value(element)
    return SyntaxProblem(
        ErrorCode.INVALID_VALUE if found else ErrorCode.MISSING,
        f"{tag} has the qualifier {short_repr(found[:3])}, but here it must be {options}.",
        tag,
        occurrence.position,
        element,
        1 if isinstance(definition.elements[element - 2], list) else None,
        occurrence.field(),
    )


def _resembles(tag: str, known: str) -> bool:
    return sum(a == b for a, b in zip(tag.upper(), known, strict=False)) >= 2


def _position_before(group: Occurrence, definition: SegmentDefinition) -> int:
    order = group.definition.order
    earlier = [each for each in group.members if order[each.definition.key] < order[definition.key]]
    if not earlier:
        return group.position
    last = max(earlier, key=lambda member: member.rank)
    while last.members:
        last = last.members[-1]
    return last.position


def _longest_run_in_order(occurrences: list[Occurrence]) -> list[Occurrence]:
    """Return the most occurrences that are in order. In a tie the earlier ones stay.

    Of the ranks 1 2 5 3 4 that is 1 2 3 4, so only the 5 is reported as misplaced. This is the
    usual search for a longest increasing subsequence, run from the end.
    """
    if all(first.rank < second.rank for first, second in pairwise(occurrences)):
        return occurrences
    by_rank = sorted(occurrences, key=lambda occurrence: occurrence.rank)
    descending = {occurrence: -number for number, occurrence in enumerate(by_rank)}
    tails: list[int] = []
    lengths = {}  # of the longest ordered run that starts at each occurrence
    for occurrence in reversed(occurrences):
        index = bisect_left(tails, descending[occurrence])
        tails[index : index + 1] = [descending[occurrence]]
        lengths[occurrence] = index + 1
    run: list[Occurrence] = []
    for each in occurrences:
        if lengths[each] == len(tails) - len(run) and (not run or run[-1].rank < each.rank):
            run.append(each)
    return run
