"""Comparing a message with the one that its request would build.

The request carries the handbook's rules. Whatever it would write differently, or not at all,
therefore breaks the handbook, and no rule needs a second copy for reading. Where a guide has
no handbook, a difference is only something that the request does not keep.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator

from attrs import evolve, frozen

from ..composition.passwords import brief_text
from ..composition.request import Request
from ..edifact.occurrences import Occurrence
from ..edifact.parser import segments_in
from ..edifact.placing import place
from ..guides.fields import step_of
from ..problems import MOST_PROBLEMS, Problem, Rule
from ..steps.given import Steps
from ..steps.values import BLANKS


def differences(
    request: Request, steps: Steps, message: Occurrence, text: str
) -> Iterable[Problem]:
    guide = steps.edition.guide
    if (written := request.to_text(guide)) == text:
        return ()
    expected = place(guide.message, segments_in(written), MOST_PROBLEMS).message
    return _Comparison(request, steps, message).members(message, expected)


@frozen
class _Comparison:
    request: Request
    steps: Steps
    message: Occurrence

    def members(self, found_group: Occurrence, expected_group: Occurrence) -> Iterator[Problem]:
        waiting: defaultdict[tuple[str, ...], deque[Occurrence]] = defaultdict(deque)
        for expected in _members(expected_group):
            waiting[_identity(expected)].append(expected)
        surplus = []
        for found in _members(found_group):
            if queue := waiting[_identity(found)]:
                yield from self._pair(found, queue.popleft())
            else:
                surplus.append(found)
        absent = [expected for queue in waiting.values() for expected in queue]
        # LIN+1+Z19 in place of LIN+1+Z55 is one wrong position, not one missing and one too many.
        positions = deque(filter(_is_position, absent))
        for found in surplus:
            if _is_position(found) and positions:
                yield from self._pair(found, positions.popleft())
            else:
                yield from self._surplus(found)
        for expected in [*positions, *(each for each in absent if not _is_position(each))]:
            text = f"{brief_text(expected.segment)} is missing. Add it."
            yield from self._problem(Rule.MISSING, expected, text)

    def _pair(self, found: Occurrence, expected: Occurrence) -> Iterator[Problem]:
        definition = found.definition
        is_alike = definition is expected.definition
        unequal = _unequal_values(found, expected) if is_alike else []
        if not is_alike or any(value.strip(BLANKS) != right for value, right in unequal):
            reason = self.request.reasons.get(definition.tag)
            text = f"{brief_text(found.segment)} should be {brief_text(expected.segment)}"
            yield from self._breach(
                Rule.MISMATCH, found, f"{text}: {reason}." if reason else f"{text}."
            )
        elif unequal:
            text = "has blanks around a value. The message keeps them, its request not."
            yield from self._problem(Rule.NOT_KEPT, found, f"{definition.key} {text}")
        if is_alike:
            yield from self.members(found, expected)

    def _surplus(self, found: Occurrence) -> Iterator[Problem]:
        edition, shown = self.steps.edition, brief_text(found.segment)
        if found.definition.parts and not edition.repeats_media:
            text = f"{shown} repeats a medium{edition.cite('[1P0..1]')}. Keep one address for each."
            yield from self._problem(Rule.DUPLICATE, found, text)
        else:
            text = f"{shown} has no place in this {self.request.use_case}. Remove it."
            yield from self._breach(Rule.NOT_ALLOWED, found, text)

    def _breach(self, rule: Rule, at: Occurrence, text: str) -> Iterator[Problem]:
        if not self.steps.edition.handbook:
            rule = Rule.NOT_KEPT
            text = (
                f"{brief_text(at.segment)} stays in the message, but its request cannot say this."
            )
        return self._problem(rule, at, text)

    def _problem(self, rule: Rule, at: Occurrence, text: str) -> Iterator[Problem]:
        field = self.request.field_name(at.field(), self.message)
        # Where a step has an error, the request has a stand-in, so a difference means nothing.
        # The same goes for a position if the location has an error, since its code follows from it.
        # But if a step is missing since another segment stands in its place, that is the cause.
        step = step_of(field)
        is_in_its_place = rule is Rule.NOT_ALLOWED and step not in self.steps
        involved = [] if is_in_its_place else [step]
        involved += ["location", "tranche"] if _is_position(at) else []
        if all(map(self.steps.ok, involved)):
            make = Problem.warning if rule is Rule.NOT_KEPT else Problem.error
            segment = None if rule is Rule.MISSING else at.position
            yield evolve(make(rule, field, text), segment=segment)


def _is_position(occurrence: Occurrence) -> bool:
    return occurrence.definition.tag == "LIN"


def _members(group: Occurrence) -> Iterator[Occurrence]:
    return (each for each in group.members if each.certain and each.definition.tag != "UNT")


def _identity(occurrence: Occurrence) -> tuple[str, ...]:
    key = occurrence.definition.key
    return (key, occurrence.values[-1]) if occurrence.definition.parts else (key,)


def _unequal_values(found: Occurrence, expected: Occurrence) -> list[tuple[str, str]]:
    """Return the values that differ. A number may be written in several ways."""
    triples = zip(found.definition.variables, found.values, expected.values, strict=True)
    return [(a, b) for (first, *_), a, b in triples if a != b and not first.definition.decimal]
