"""Reading a CONTRL."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from ..building.envelope import parties_in
from ..checking.codes import Code
from ..edifact.segments import Segment
from ..problems import ReqoteError
from .answer import Answer, Status
from .codes import CONTRL_TEXTS, text_for
from .scanning import groups
from .statement import LAST_SEGMENT, StatedReason, Statement

REJECTED = "4"
_ACCEPTED = ("7", "8")  # the BDEW does not use 8, but it means "received"


def contrl_statements(message: Sequence[Segment]) -> Iterator[Statement]:
    if not (reports := groups(message, "UCI")):
        raise ReqoteError("the CONTRL has no UCI, so it says nothing about any file.")
    for report in reports:
        uci = report[0]
        (ours, _), (theirs, _) = parties_in(uci)
        by_message: dict[str, list[StatedReason]] = {}
        for group in groups(report, "UCM"):
            if group[0].value(4) not in _ACCEPTED:
                by_message.setdefault(group[0].value(2), []).extend(_message_reasons(group))
        reasons = [_envelope_reason(uci)] if uci.value(6) else []
        is_accepted = uci.value(5) in _ACCEPTED and not (by_message or reasons)
        if not (is_accepted or by_message or reasons):
            reasons = [_unexplained(uci.value(5), "file")]
        answer = Answer(
            kind="CONTRL",
            status=Status.ACCEPTED if is_accepted else Status.REJECTED,
            sender=theirs,
            receiver=ours,
            interchange_reference=uci.value(2) or None,
        )
        yield Statement(answer, reasons, by_message=by_message)


def _message_reasons(group: Sequence[Segment]) -> list[StatedReason]:
    ucm, reasons = group[0], []
    if ucm.value(5):
        position = {"UNH": 1, "UNT": LAST_SEGMENT}.get(ucm.value(6))
        reasons.append(_at(position, ucm, code_element=5, place_element=7))
    for report in groups(group, "UCS"):
        ucs, position = report[0], _number(report[0].value(2))
        details = [
            _at(position, s, code_element=2, place_element=3) for s in report if s.tag == "UCD"
        ]
        if code := ucs.value(3):
            text, is_gap = text_for(code, CONTRL_TEXTS), code == Code.MISSING
            reasons.append(StatedReason(code, text, position=position, is_gap=is_gap))
        elif not details:
            reasons.append(StatedReason(REJECTED, "unnamed fault", position=position))
        reasons += details
    return reasons or [_unexplained(ucm.value(4), "message")]


def _envelope_reason(uci: Segment) -> StatedReason:
    stated, tag = _at(None, uci, code_element=6, place_element=8), uci.value(7)
    return evolve(stated, summary=f"{stated.summary} in {tag}") if tag else stated


def _at(
    position: int | None, report: Segment, *, code_element: int, place_element: int
) -> StatedReason:
    code = report.value(code_element)
    return StatedReason(
        code,
        text_for(code, CONTRL_TEXTS),
        position=position,
        element=_number(report.value(place_element)),
        component=_number(report.value(place_element, 2)),
    )


def _unexplained(action: str, what: str) -> StatedReason:
    if action == REJECTED:
        return StatedReason(action, f"the {what} was rejected without an error code")
    return StatedReason(
        action, f"the {what} was not accepted: the action code {action!r} is unknown"
    )


def _number(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 10 else None
