"""Reading a CONTRL."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from ..edifact.segments import Segment
from ..envelope import parties_in
from ..guides.faults import Code
from ..problems import ReqoteError
from .answer import Answer, Status
from .codes import CONTRL_TEXTS, text_for
from .notice import Complaint, Notice
from .scanning import groups

REJECTED = "4"
_ACCEPTED = ("7", "8")  # 8, "received", is not the BDEW's, but it is no rejection either


def contrl_notices(message: Sequence[Segment]) -> Iterator[Notice]:
    if not (reports := groups(message, "UCI")):
        raise ReqoteError("the CONTRL has no UCI, so it says nothing about any file.")
    for report in reports:
        uci = report[0]
        (ours, _), (theirs, _) = parties_in(uci)
        culprits: dict[str, list[Complaint]] = {}
        for group in groups(report, "UCM"):
            if group[0].value(4) not in _ACCEPTED:
                culprits.setdefault(group[0].value(2), []).extend(_message_complaints(group))
        complaints = [_envelope_complaint(uci)] if uci.value(6) else []
        is_accepted = uci.value(5) in _ACCEPTED and not (culprits or complaints)
        if not (is_accepted or culprits or complaints):
            complaints = [_unexplained(uci.value(5), "file")]
        answer = Answer(
            kind="CONTRL",
            status=Status.ACCEPTED if is_accepted else Status.REJECTED,
            sender=theirs,
            receiver=ours,
            interchange_reference=uci.value(2) or None,
        )
        yield Notice(answer, complaints, culprits=culprits)


def _message_complaints(group: Sequence[Segment]) -> list[Complaint]:
    ucm, complaints = group[0], []
    if ucm.value(5):
        position = {"UNH": 1, "UNT": -1}.get(ucm.value(6))
        complaints.append(_at(position, ucm, code_element=5, place_element=7))
    for report in groups(group, "UCS"):
        ucs, position = report[0], _number(report[0].value(2))
        details = [
            _at(position, s, code_element=2, place_element=3) for s in report if s.tag == "UCD"
        ]
        if code := ucs.value(3):
            text, is_gap = text_for(code, CONTRL_TEXTS), code == Code.MISSING
            complaints.append(Complaint(code, text, position=position, is_gap=is_gap))
        elif not details:
            complaints.append(Complaint(REJECTED, "unnamed fault", position=position))
        complaints += details
    return complaints or [_unexplained(ucm.value(4), "message")]


def _envelope_complaint(uci: Segment) -> Complaint:
    complaint, tag = _at(None, uci, code_element=6, place_element=8), uci.value(7)
    return evolve(complaint, summary=f"{complaint.summary} in {tag}") if tag else complaint


def _at(
    position: int | None, report: Segment, *, code_element: int, place_element: int
) -> Complaint:
    code = report.value(code_element)
    return Complaint(
        code,
        text_for(code, CONTRL_TEXTS),
        position=position,
        element=_number(report.value(place_element)),
        component=_number(report.value(place_element, 2)),
    )


def _unexplained(action: str, what: str) -> Complaint:
    if action == REJECTED:
        return Complaint(action, f"the {what} was rejected without an error code")
    return Complaint(action, f"the {what} was not accepted: the action code {action!r} is unknown")


def _number(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 10 else None
