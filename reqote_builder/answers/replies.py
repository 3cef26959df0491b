"""Reading the replies to an order: an ORDRSP, or an IFTSTA 21043."""

import re
from collections.abc import Iterator, Sequence

from attrs import evolve

from ..composition.passwords import passwords_in
from ..edifact.segments import Segment, first
from ..market.processes import CONFIGURATION, process_of
from ..market.times import in_short
from .answer import Status
from .decision_trees import CONSENTS, ORDER_REFUSALS, order_refusal_for
from .iftsta import cases
from .lookup import find_reference, find_text, find_time, split_groups
from .received import Received, StatedReason, bare_answer

_POSSIBLE = "A07"  # the code by which a 19132 says that a configuration is possible
_SET_UP = "Z43", "A02"  # the status and the code by which a 21043 says that it was set up
_CANCELLATION = "E_0254"  # the decision tree of a reply to a cancellation, which we do not send


def read_ordrsp(message: Sequence[Segment]) -> Iterator[Received]:
    reply, reasons = find_reference(message, "Z13"), []
    outcomes = [group[0] for group in split_groups(message, "AJT")] or [Segment("")]
    if first(message, "IMD").value(3) == "Z02" or outcomes[0].value(3) == _CANCELLATION:
        return
    for outcome in outcomes:
        code, tree = outcome.value(2), outcome.value(3) or outcome.value(2, 2)
        if not _says_yes(reply, code, tree):
            reasons.append(_reason(code, tree, message, find_text(message, "AAP")))
    yield _reply(message, reply, find_reference(message, "ON"), reasons)


def read_iftsta_21043(message: Sequence[Segment]) -> Iterator[Received]:
    for case, part in cases(message, "21043", "AGI"):
        status = first(part, "STS")
        code, tree = status.value(4), status.value(4, 2)
        is_yes = (status.value(3), code) == _SET_UP
        reasons = [] if is_yes else [_reason(code, tree, part, find_text(part, "ACB"))]
        reply = _reply(message, CONFIGURATION.confirmation, find_reference(part, "AGI"), reasons)
        numbers = first(message, "BGM").value(3), first(case, "CNI").value(2)
        confirmed_as = numbers if is_yes and all(numbers) else None
        yield evolve(reply, answer=evolve(reply.answer, confirmed_as=confirmed_as))


def _says_yes(reply: str | None, code: str, tree: str) -> bool:
    """Real replies name other trees than the handbook does, so the Prüfidentifikator goes first."""
    process = process_of(reply)
    if process is CONFIGURATION:  # one Prüfidentifikator serves for yes and no
        return code in (_POSSIBLE, CONSENTS.get(tree))
    if process and reply == process.confirmation:
        return code not in ORDER_REFUSALS.get(tree, ())
    return CONSENTS.get(tree) == code and not (process and reply == process.refusal)


def _reply(
    message: Sequence[Segment], reply: str | None, order: str | None, reasons: list[StatedReason]
) -> Received:
    answer = bare_answer(message, Status.REJECTED if reasons else Status.ACCEPTED)
    answer = evolve(answer, document_number=order)
    return Received(answer, reasons, answered=_order_for(reply), is_reply=True)


def _order_for(reply: str | None) -> str | None:
    """A garbled Prüfidentifikator fits any order, and that of another process fits none of ours."""
    if process := process_of(reply):
        return process.order
    return reply if re.fullmatch("[0-9]{5}", reply or "") else None


def _reason(code: str, tree: str, segments: Sequence[Segment], remark: str) -> StatedReason:
    refusal, sheet = order_refusal_for(tree, code), find_reference(segments, "ACW")
    start, end = find_time(segments, "469"), find_time(segments, "472")
    window = " ".join(f"{word} {in_short(t)}" for word, t in (("from", start), ("to", end)) if t)
    offers = [
        window and f"It offers the window {window}.",
        sheet and f"It names the price sheet {sheet}.",
    ]
    return StatedReason(
        code,
        refusal.meaning,
        remark=remark,
        passwords=list(passwords_in(segments)),
        decision_tree=tree or None,
        field=refusal.field,
        cure=" ".join(filter(None, [*offers, refusal.cure])),
        earliest_start=start,
    )
