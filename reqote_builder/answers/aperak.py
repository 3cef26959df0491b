"""Reading an APERAK."""

import re
from collections.abc import Collection, Iterator, Sequence

from attrs import evolve

from ..composition.passwords import holds_password, passwords_in
from ..edifact.parser import segments_in
from ..edifact.segments import Segment, first
from .answer import Answer, Status
from .lookup import (
    find_all,
    find_reference,
    find_text,
    parse_moment,
    segments_before,
    split_groups,
    text_parts,
)
from .received import Received, StatedReason, bare_answer, text_for

_ACCEPTED, _REJECTED = "312", "313"
_ABOUT_A_PASSWORD = re.compile(r"vollmacht|passwor[dt]|kennwort|4441|\bapn\b", re.IGNORECASE)
_WITH_A_PASSWORD = re.compile(r"Z(13|32)\+\+")

APERAK_TEXTS = {
    "Z10": "the receiver does not know the ID",
    "Z14": "the receiver cannot find the object",
    "Z15": "more than one object fits",
    "Z16": "the object has left the grid area",
    "Z17": "the sender is not assigned to the object at that time",
    "Z18": "the receiver is not assigned to the object at that time",
    "Z21": "a reference within the request is wrong",
    "Z29": "required information is missing",
    "Z31": "the receiver refuses the request",
    "Z33": "the receiver cannot find the business case referred to",
    "Z34": "a period does not end after its start",
    "Z35": "a value has the wrong format",
    "Z37": "the sender may not send this request",
    "Z38": "more codes are given than allowed",
    "Z39": "a code is not allowed",
    "Z40": "a segment or group is repeated too often",
    "Z41": "a time is implausible",
    "Z43": "the request is not allowed for an object with this property",
    "Z44": "a property of the object differs from the receiver's records",
}


def read_aperak(message: Sequence[Segment]) -> Iterator[Received]:
    header, errors = segments_before(message, "ERC"), split_groups(message, "ERC")
    answer = _with_references(bare_answer(message, Status.REJECTED), header)
    code = first(header, "BGM").value(2)
    if errors:
        passwords = {password for error in errors for password in _passwords(error) if password}
        about: dict[Answer, list[StatedReason]] = {}
        for error in errors:
            about.setdefault(_with_references(answer, error), []).append(_reason(error, passwords))
        yield from (Received(*pair) for pair in about.items())
    elif code == _ACCEPTED:
        yield Received(evolve(answer, status=Status.ACCEPTED))
    else:
        why = "no error is named" if code == _REJECTED else f"BGM {code!r} is unknown"
        yield Received(answer, [StatedReason(code, f"the request was not accepted, but {why}")])


def _with_references(answer: Answer, segments: Sequence[Segment]) -> Answer:
    return evolve(
        answer,
        interchange_reference=find_reference(segments, "ACE") or answer.interchange_reference,
        message_reference=find_reference(segments, "ACW") or answer.message_reference,
        document_number=find_reference(segments, "AGO") or answer.document_number,
    )


def _reason(error: Sequence[Segment], passwords: Collection[str]) -> StatedReason:
    code, name = error[0].value(2), first(error, "FTX", "Z02").value(5)
    # FTX+ABO has the value that is objected to. For Z16 to Z18, the time in question follows it.
    value, *more = first(error, "FTX", "ABO").components(5) or [""]
    at = parse_moment(more[0].removesuffix(":303")) if more else None
    further = [each for ftx in find_all(error, "FTX", "ABO")[1:] for each in ftx.components(5)]
    remarks = [*([] if at else more), *further, find_text(error, "AAO"), name and f"at {name}"]
    return StatedReason(
        code,
        text_for(code, APERAK_TEXTS),
        remark="; ".join(filter(None, remarks)),
        cited=_cited_segment(error),
        value=value or None,
        at=at,
        grid_operator=find_reference(error, "Z08"),
        passwords=passwords,
    )


def _cited_segment(error: Sequence[Segment]) -> Segment | None:
    """FTX+Z02 has the segment's German name, and then the segment itself."""
    return _segment(":".join(text_parts(first(error, "FTX", "Z02").components(5)[1:])))


def _segment(written: str) -> Segment | None:
    return next(iter(segments_in(written + "'")), None) if written else None


def _passwords(error: Sequence[Segment]) -> Iterator[str]:
    """Yield what may be a password that the APERAK repeats back to us.

    The request may not be at hand, so we go by the answer's own words. It may cite a segment that
    holds a password. Or it may speak of one, and then the value that it objects to is suspect.
    """
    texts = [part for each in error if each.tag == "FTX" for part in each.components(5)]
    for part in texts:
        if (start := _WITH_A_PASSWORD.search(part)) and (
            cited := _segment("FTX+" + part[start.start() :])
        ):
            yield from passwords_in([cited])
    cited = _cited_segment(error)
    if (cited and holds_password(cited)) or any(map(_ABOUT_A_PASSWORD.search, texts)):
        links = cited.components(5) if cited and cited.value(4) else []
        objected = (each for ftx in find_all(error, "FTX", "ABO") for each in ftx.components(5))
        yield from (value for value in objected if value not in links)
