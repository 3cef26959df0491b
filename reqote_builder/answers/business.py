"""Reading the answers about content: APERAK, QUOTES and IFTSTA 21033."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from ..edifact.parser import parse
from ..edifact.segments import Segment, first
from .answer import Answer, Status
from .codes import APERAK_TEXTS, text_for
from .scanning import groups, head, partners, reference, text
from .statement import StatedReason, Statement

_APERAK_ACCEPTED, _APERAK_REJECTED = "312", "313"
_REFUSAL = "21033"


def aperak_statements(message: Sequence[Segment]) -> Iterator[Statement]:
    header, errors = head(message, "ERC"), groups(message, "ERC")
    answer = _referring(_answer(message, Status.REJECTED), header)
    code = first(header, "BGM").value(2)
    if errors:
        about: dict[Answer, list[StatedReason]] = {}
        for error in errors:
            about.setdefault(_referring(answer, error), []).append(_aperak_reason(error))
        yield from (Statement(*pair) for pair in about.items())
    elif code == _APERAK_ACCEPTED:
        yield Statement(evolve(answer, status=Status.ACCEPTED))
    else:
        why = "no error is named" if code == _APERAK_REJECTED else f"BGM {code!r} is unknown"
        yield Statement(answer, [StatedReason(code, f"the request was not accepted, but {why}")])


def quotes_statements(message: Sequence[Segment]) -> Iterator[Statement]:
    answer = evolve(
        _answer(message, Status.QUOTED),
        document_number=reference(message, "AAV"),
        quote_number=first(message, "BGM").value(3) or None,
    )
    yield Statement(answer)


def iftsta_statements(message: Sequence[Segment]) -> Iterator[Statement]:
    answer, common = _answer(message, Status.REJECTED), reference(head(message, "CNI"), "Z13")
    for case in groups(message, "CNI"):
        # Each status may refer to a request of its own.
        several = sum(s.tag == "RFF" and s.value(2) == "AAV" for s in case) > 1
        for part in (several and groups(case, "STS")) or [case]:
            if (reference(part, "Z13") or common) == _REFUSAL:
                statuses = groups(part, "STS") or [[Segment(""), *part]]
                refused = evolve(answer, document_number=reference(part, "AAV"))
                yield Statement(refused, [_refusal(status) for status in statuses])


def _answer(message: Sequence[Segment], status: Status) -> Answer:
    sender, receiver = partners(message)
    return Answer(kind=message[0].value(3), status=status, sender=sender, receiver=receiver)


def _referring(answer: Answer, segments: Sequence[Segment]) -> Answer:
    return evolve(
        answer,
        interchange_reference=reference(segments, "ACE") or answer.interchange_reference,
        message_reference=reference(segments, "ACW") or answer.message_reference,
        document_number=reference(segments, "AGO") or answer.document_number,
    )


def _aperak_reason(error: Sequence[Segment]) -> StatedReason:
    code, place = error[0].value(2), first(error, "FTX", "Z02")
    # The place is the segment's German name, and then the segment itself.
    cited = "".join(place.components(5)[1:])
    name = f"at {place.value(5)}" if place.value(5) else ""
    return StatedReason(
        code,
        text_for(code, APERAK_TEXTS),
        remark="; ".join(filter(None, [text(error, "AAO"), name])),
        cited=next(parse(cited + "'").segments(), None) if cited else None,
        value=text(error, "ABO") or None,
    )


def _refusal(status: Sequence[Segment]) -> StatedReason:
    code, tree = status[0].value(4), status[0].value(4, 2)
    summary = "the receiver makes no quote"
    summary += f", with code {code}" if code else ""
    summary += f" of decision tree {tree}" if tree else ""
    return StatedReason(code, summary, remark=text(status, "ACB"), decision_tree=tree or None)
