"""The second of a receiver's two checks: the builder's own rules, applied to a message."""

from collections.abc import Iterable
from datetime import datetime
from itertools import islice
from typing import NamedTuple

from attrs import evolve

from ..catalogue import request_types_for
from ..composition.request import Request
from ..edifact.error_codes import ErrorCode
from ..edifact.occurrences import Occurrence
from ..guides.fields import lineage, step_of
from ..problems import MOST_PROBLEMS, Problem, Rule, errors_in
from ..steps.given import Steps
from ..steps.wording import Wording
from .comparison import differences
from .syntax import Syntax

# A garbled LOC is reported as a breach of the guide. That the location is then missing is no second
# mistake. These are the rules that such damage can break.
_ABOUT_PRESENCE = (Rule.MISSING, Rule.NOT_ALLOWED, Rule.MISMATCH, Rule.THRESHOLDS, Rule.DUPLICATE)
_ABOUT_THE_DATE = (Rule.EDITION, Rule.NOT_IN_FORCE, Rule.UNKNOWN_EDITION)

_Positions = dict[str, tuple[int, int | None]]  # the segment and the element of each field


class Content(NamedTuple):
    request: Request
    """Has stand-ins for the values that failed."""
    problems: list[Problem]


def check_handbook(
    syntax: Syntax, waive: Iterable[str], wording: Wording, sent_at: datetime | None
) -> Content | None:
    """Judge the message as the use case that fits it best; None if it names none."""
    request_types = request_types_for(syntax.guide, syntax.message)
    contents = (
        _judge_as(request_type, syntax, waive, wording, sent_at) for request_type in request_types
    )
    return min(contents, key=lambda content: len(errors_in(content.problems)), default=None)


def _judge_as(
    request_type: type[Request],
    syntax: Syntax,
    waive: Iterable[str],
    wording: Wording,
    sent_at: datetime | None,
) -> Content:
    message = syntax.message
    given = {step: value for step, value in request_type.steps_in(message).items() if value}
    steps = Steps(given | {"version": syntax.guide.version}, waive=waive, wording=wording)
    request = request_type.apply_rules(steps, sent_at)
    if problems := list(steps.problems):
        positions = _positions(request, message)
        problems = [_add_place(problem, positions) for problem in problems]
    problems += islice(differences(request, steps, message, syntax.text), MOST_PROBLEMS + 1)
    if syntax.problems:
        problems = _not_caused_by_syntax(problems, request, syntax)
    return Content(request, problems)


def _positions(request: Request, message: Occurrence) -> _Positions:
    """Return where each field, or its first part, stands."""
    positions: _Positions = {}
    for occurrence in message.descendants():
        for element, _, definition in occurrence.definition.components:
            if definition.field:
                field = request.field_name(occurrence.field(definition), message)
                if positions.get(field, (0, None))[1] is None:
                    positions[field] = occurrence.position, element
        for field in lineage(request.field_name(occurrence.field(), message)):
            positions.setdefault(field, (occurrence.position, None))
    return positions


def _add_place(problem: Problem, positions: _Positions) -> Problem:
    for field in reversed(list(lineage(problem.field))):
        if field in positions:
            segment, element = positions[field]
            is_exact = field == problem.field
            return evolve(problem, segment=segment, element=element if is_exact else None)
    return problem


def _not_caused_by_syntax(
    problems: list[Problem], request: Request, syntax: Syntax
) -> list[Problem]:
    """Drop the problems that only follow from a breach of the guide, which is reported."""

    def step_behind(field: str) -> str:
        return step_of(request.field_name(field, syntax.message))

    gaps = [each for each in syntax.problems if each.code is ErrorCode.MISSING and not each.element]
    damaged_segments = {each.position for each in syntax.problems if each not in gaps}
    damaged_steps = {step_behind(each.field) for each in syntax.problems}
    steps_with_gaps = {step_behind(gap.field) for gap in gaps}

    def is_caused_by_syntax(problem: Problem) -> bool:
        if problem.segment in damaged_segments:
            return True
        if problem.rule in _ABOUT_THE_DATE:
            return syntax.is_doubtful or "created_at" in damaged_steps
        step = step_behind(problem.field)
        is_damaged = step in (damaged_steps if step else steps_with_gaps)
        return (syntax.is_doubtful or is_damaged) and problem.rule in _ABOUT_PRESENCE

    return [problem for problem in problems if not is_caused_by_syntax(problem)]
