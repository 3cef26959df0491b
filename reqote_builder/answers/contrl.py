"""Reading a CONTRL."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from ..composition.envelope import parties_in
from ..edifact.error_codes import ErrorCode
from ..edifact.segments import Segment
from ..problems import ReqoteError
from .answer import Answer, Status
from .lookup import split_groups
from .received import LAST_SEGMENT, Received, StatedReason, text_for

REJECTED = "4"
_ACCEPTED = ("7", "8")  # the BDEW does not use 8, but it means "received"

CONTRL_TEXTS: dict[str, str] = {
    ErrorCode.UNSUPPORTED_SYNTAX: "unsupported syntax version or character set",
    ErrorCode.WRONG_RECIPIENT: "the file reached someone other than its receiver",
    ErrorCode.INVALID_VALUE: "invalid value",
    ErrorCode.MISSING: "something required is missing",
    ErrorCode.MISPLACED: "segment out of place",
    ErrorCode.TOO_MANY_PARTS: "too many elements or components",
    ErrorCode.DECIMAL_MARK: "wrong decimal mark",
    ErrorCode.BAD_SERVICE_ADVICE: "unusable service character",
    ErrorCode.INVALID_CHARACTER: "character outside the character set",
    ErrorCode.INVALID_SERVICE_CHARACTER: "service character out of place",
    ErrorCode.UNKNOWN_SENDER: "the receiver does not know the sender",
    ErrorCode.TEST_UNSUPPORTED: "the receiver takes no test files",
    ErrorCode.DUPLICATE: "the reference was used before",
    ErrorCode.REFERENCES_DIFFER: "the references of header and trailer differ",
    ErrorCode.WRONG_COUNT: "wrong count",
    ErrorCode.EMPTY: "the file holds no message",
    ErrorCode.SEGMENT_REPEATED: "segment repeated too often",
    ErrorCode.GROUP_REPEATED: "segment group repeated too often",
    ErrorCode.CHARACTER_TYPE: "letters in place of digits or the reverse",
    ErrorCode.NO_LEADING_DIGIT: "no digit before the decimal mark",
    ErrorCode.TOO_LONG: "value too long",
    ErrorCode.TOO_SHORT: "value too short",
}


def read_contrl(message: Sequence[Segment]) -> Iterator[Received]:
    if not (reports := split_groups(message, "UCI")):
        raise ReqoteError("the CONTRL has no UCI, so it says nothing about any file.")
    for report in reports:
        uci = report[0]
        (ours, _), (theirs, _) = parties_in(uci)
        by_message: dict[str, list[StatedReason]] = {}
        for group in split_groups(report, "UCM"):
            if group[0].value(4) not in _ACCEPTED:
                by_message.setdefault(group[0].value(2), []).extend(_message_reasons(group))
        reasons = [_envelope_reason(uci)] if uci.value(6) else []
        is_accepted = uci.value(5) in _ACCEPTED and not (by_message or reasons)
        if not (is_accepted or by_message or reasons):
            reasons = [_reason_without_code(uci.value(5), "file")]
        answer = Answer(
            kind="CONTRL",
            status=Status.ACCEPTED if is_accepted else Status.REJECTED,
            sender=theirs,
            receiver=ours,
            interchange_reference=uci.value(2) or None,
            is_about_a_copy=uci.value(6) == ErrorCode.DUPLICATE,
        )
        yield Received(answer, reasons, by_message=by_message)


def _message_reasons(group: Sequence[Segment]) -> list[StatedReason]:
    ucm, reasons = group[0], []
    if ucm.value(5):
        position = {"UNH": 1, "UNT": LAST_SEGMENT}.get(ucm.value(6))
        reasons.append(_reason_at(position, ucm, code_element=5, place_element=7))
    for report in split_groups(group, "UCS"):
        ucs, position = report[0], _number(report[0].value(2))
        details = [
            _reason_at(position, s, code_element=2, place_element=3)
            for s in report
            if s.tag == "UCD"
        ]
        if code := ucs.value(3):
            text, is_gap = text_for(code, CONTRL_TEXTS), code == ErrorCode.MISSING
            reasons.append(StatedReason(code, text, position=position, is_gap=is_gap))
        elif not details:
            reasons.append(StatedReason(REJECTED, "unnamed fault", position=position))
        reasons += details
    return reasons or [_reason_without_code(ucm.value(4), "message")]


def _envelope_reason(uci: Segment) -> StatedReason:
    stated, tag = _reason_at(None, uci, code_element=6, place_element=8), uci.value(7)
    return evolve(stated, summary=f"{stated.summary} in {tag}") if tag else stated


def _reason_at(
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


def _reason_without_code(action: str, what: str) -> StatedReason:
    if action == REJECTED:
        return StatedReason(action, f"the {what} was rejected without an error code")
    return StatedReason(
        action, f"the {what} was not accepted: the action code {action!r} is unknown"
    )


def _number(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 10 else None
