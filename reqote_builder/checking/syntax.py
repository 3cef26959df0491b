"""The first of a receiver's two checks: one message against its guide."""

from collections.abc import Iterator, Sequence

from attrs import define

from ..catalogue import guide_for, versions_so_far
from ..composition.envelope import Party
from ..edifact.error_codes import ErrorCode
from ..edifact.occurrences import Occurrence
from ..edifact.placing import place
from ..edifact.segments import Segment, text_of
from ..guides.guide import Guide
from ..problems import MOST_PROBLEMS, either, short_repr
from .elements import element_problems
from .structure import Structure
from .syntax_problem import SyntaxProblem
from .walk import walk


@define
class Syntax:
    """A message as its guide sees it."""

    guide: Guide
    message: Occurrence
    text: str
    """The segments that the guide knows, with the standard service characters."""
    problems: list[SyntaxProblem]
    is_doubtful: bool = False
    """Whether a damaged segment may have been meant as another."""


def check_syntax(
    segments: Sequence[Segment], decimal_mark: str, parties: tuple[Party, Party] | None
) -> Syntax | SyntaxProblem:
    """Check by the guide that UNH names. If we do not know that guide, return why."""
    if not (guide := guide_for(segments)):
        return _unsupported_guide(segments[0])
    if message := walk(guide, segments):
        problems: list[SyntaxProblem] = []
        for occurrence in filter(None, map(message.get, ("NAD+MS", "NAD+MR", "UNT"))):
            problems += _disagreements(occurrence, segments, parties)
        return Syntax(guide, message, text_of(segments), problems)
    placement = place(guide.message, segments, MOST_PROBLEMS)
    structure = Structure(placement, segments)
    problems, known = structure.problems, [each for each in placement.occurrences if each]
    for occurrence in known:
        if len(problems) <= MOST_PROBLEMS and structure.belongs(occurrence):
            in_elements = element_problems(occurrence, decimal_mark)
            problems += in_elements or _disagreements(occurrence, segments, parties)
            _use_decimal_point(occurrence, decimal_mark)
    problems.sort(key=lambda problem: problem.position or 0)
    text = text_of(occurrence.segment for occurrence in known)
    return Syntax(guide, placement.message, text, problems, structure.is_doubtful)


def wrong_count(trailer: Segment, counted: int, things: str) -> str:
    """Say what is wrong with the count in UNT or UNZ, if anything is."""
    found = trailer.value(2)
    if found.isdecimal() and int(found) == counted:
        return ""
    return f"{trailer.tag} counts {found} {things}, but there are {counted}."


def _unsupported_guide(header: Segment) -> SyntaxProblem:
    message_type, version = header.value(3), header.value(3, 5)
    if message_type != "REQOTE":
        text = f"this is a message of the type {short_repr(message_type)}, not a REQOTE."
        return SyntaxProblem(
            ErrorCode.INVALID_VALUE if message_type else ErrorCode.MISSING, text, "UNH", 1, 3, 1
        )
    known = either(versions_so_far())
    text = f"the version {short_repr(version)} is not supported. It must be {known}."
    code = ErrorCode.INVALID_VALUE if version else ErrorCode.MISSING
    return SyntaxProblem(code, text, "UNH", 1, 3, 5, "version")


def _disagreements(
    occurrence: Occurrence, segments: Sequence[Segment], parties: tuple[Party, Party] | None
) -> Iterator[SyntaxProblem]:
    """Compare a sound segment with what the rest of the file says."""
    definition, position = occurrence.definition, occurrence.position
    key = definition.key
    if key == "UNT":
        if text := wrong_count(occurrence.segment, len(segments), "segments"):
            yield SyntaxProblem(ErrorCode.WRONG_COUNT, text, key, position, 2)
        ours, theirs = occurrence.values[1], segments[0].value(2)
        if ours != theirs and 0 < len(theirs) <= definition.components[-1].definition.length:
            text = f"UNT has the reference {ours!r}, but UNH has {theirs!r}. They must be the same."
            field = occurrence.field()
            yield SyntaxProblem(ErrorCode.REFERENCES_DIFFER, text, key, position, 3, field=field)
    elif parties and key in ("NAD+MS", "NAD+MR"):
        ours, theirs = occurrence.values[0], parties[key == "NAD+MR"][0]
        if ours != theirs:
            text = (
                f"{key} names {ours!r}, but UNB names {short_repr(theirs)}. They must be the same."
            )
            yield SyntaxProblem(
                ErrorCode.INVALID_VALUE, text, "NAD", position, 3, 1, occurrence.field()
            )


def _use_decimal_point(occurrence: Occurrence, decimal_mark: str) -> None:
    for element, component, definition in occurrence.definition.components:
        if definition.decimal and decimal_mark != ".":
            segment = occurrence.segment
            if decimal_mark in (number := segment.value(element, component)):
                with_point = number.replace(decimal_mark, ".")
                occurrence.segment = segment.with_value(element, component, with_point)
