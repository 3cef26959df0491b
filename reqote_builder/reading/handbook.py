"""The second of a receiver's two checks: the builder's own rules, applied to a message."""

from collections.abc import Iterable
from itertools import islice

from attrs import define, evolve

from ..catalogue import request_types_for
from ..guides.faults import Code
from ..guides.fields import lineage, step_of
from ..guides.tree import Node
from ..problems import MOST_PROBLEMS, Problem, Rule, errors_in
from ..request import Request
from ..steps.review import Review
from .comparison import differences
from .syntax import Syntax

# What these rules find may only be the echo of a segment that is damaged or missing.
_ABOUT_PRESENCE = (Rule.MISSING, Rule.NOT_ALLOWED, Rule.MISMATCH, Rule.THRESHOLDS, Rule.DUPLICATE)

_ABOUT_THE_DATE = (Rule.EDITION, Rule.NOT_IN_FORCE, Rule.UNKNOWN_EDITION)


@define
class Content:
    request: Request
    """Has stand-ins if there are errors."""
    problems: list[Problem]


def check_handbook(syntax: Syntax, waive: Iterable[str]) -> Content | None:
    """Judge the message as the use case that fits it best; None if it names none."""
    request_types = request_types_for(syntax.guide, syntax.message)
    if len(request_types) == 1:
        return _judged_as(request_types[0], syntax, waive)
    contents = (_judged_as(request_type, syntax, waive) for request_type in request_types)
    return min(contents, key=lambda content: len(errors_in(content.problems)), default=None)


def _judged_as(request_type: type[Request], syntax: Syntax, waive: Iterable[str]) -> Content:
    message = syntax.message
    given = {step: value for step, value in request_type.steps_in(message).items() if value}
    steps = Review(given | {"version": syntax.guide.version}, waive)
    steps.exact = True
    request = request_type.from_steps(steps)
    places = _places(request, message) if steps.problems else {}
    problems = [_located(problem, places) for problem in steps.problems]
    problems += islice(differences(request, steps, message, syntax.text), MOST_PROBLEMS + 1)
    return Content(
        request, _without_echoes(problems, request, syntax) if syntax.faults else problems
    )


def _places(request: Request, message: Node) -> dict[str, tuple[int, int | None]]:
    """Return the segment and element at which each field, or its first part, stands."""
    places: dict[str, tuple[int, int | None]] = {}
    for node in message.descendants():
        for at in node.slot.places:
            if at.value.field:
                field = request.field_name(node.field(at.value), message)
                if places.get(field, (0, None))[1] is None:
                    places[field] = node.position, at.element
        for field in lineage(request.field_name(node.field(), message)):
            places.setdefault(field, (node.position, None))
    return places


def _located(problem: Problem, places: dict[str, tuple[int, int | None]]) -> Problem:
    for field in reversed(list(lineage(problem.field))):
        if field in places:
            segment, element = places[field]
            return evolve(
                problem, segment=segment, element=element if field == problem.field else None
            )
    return problem


def _without_echoes(problems: list[Problem], request: Request, syntax: Syntax) -> list[Problem]:
    gaps = [fault for fault in syntax.faults if fault.code is Code.MISSING and not fault.element]
    faulty = {fault.position for fault in syntax.faults if fault not in gaps}
    root = syntax.message
    damaged = {step_of(request.field_name(fault.field, root)) for fault in syntax.faults}
    gapped = {step_of(request.field_name(fault.field, root)) for fault in gaps}

    def is_echo(problem: Problem) -> bool:
        if problem.segment in faulty:
            return True
        if problem.rule in _ABOUT_THE_DATE:
            return syntax.blurred or "created_at" in damaged
        step = step_of(request.field_name(problem.field, root))
        doubtful = syntax.blurred or step in (damaged if step else gapped)
        return doubtful and problem.rule in _ABOUT_PRESENCE

    return [problem for problem in problems if not is_echo(problem)]
