"""Reading an IFTSTA 21033, which refuses a request."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from ..edifact.segments import Segment
from ..market.times import german_day
from .answer import Status
from .decision_trees import BILLED_ALREADY, OPTIONAL_PRODUCT, refusal_for
from .lookup import (
    find_all,
    find_location,
    find_reference,
    find_text,
    find_time,
    segments_before,
    split_groups,
)
from .received import Received, StatedReason, bare_answer

_REFUSAL = "21033"


def read_iftsta(message: Sequence[Segment]) -> Iterator[Received]:
    answer = bare_answer(message, Status.REJECTED)
    for case, part in cases(message, _REFUSAL, "AAV"):
        statuses = split_groups(part, "STS") or [[Segment(""), *part]]
        refused = evolve(answer, document_number=find_reference(part, "AAV"))
        yield Received(
            refused, [_reason(status) for status in statuses], location=find_location(case)
        )


def cases(
    message: Sequence[Segment], pruefidentifikator: str, qualifier: str
) -> Iterator[tuple[Sequence[Segment], Sequence[Segment]]]:
    """Yield each case (CNI) that has the Prüfidentifikator, with its part on one document.

    An RFF with the qualifier names that document. Usually the part is the whole case. But a case
    can name several documents, and then each has its own status (STS).
    """
    common = find_reference(segments_before(message, "CNI"), "Z13")
    for case in split_groups(message, "CNI"):
        several = len(find_all(case, "RFF", qualifier)) > 1
        for part in (several and split_groups(case, "STS")) or [case]:
            if (find_reference(part, "Z13") or common) == pruefidentifikator:
                yield case, part


def _reason(status: Sequence[Segment]) -> StatedReason:
    code, tree = status[0].value(4), status[0].value(4, 2)
    refusal, earliest_start = refusal_for(tree, code), find_time(status, "469")
    cure = refusal.cure
    if earliest_start:
        cure = f"The earliest possible start is {german_day(earliest_start)}."
        cure += " Ask again from that day." if refusal is BILLED_ALREADY else f" {refusal.cure}"
    return StatedReason(
        code,
        refusal.meaning,
        remark=find_text(status, "ACB"),
        decision_tree=tree or None,
        field=refusal.field,
        cure=cure.strip(),
        earliest_start=earliest_start,
        is_about_optional_product=refusal is OPTIONAL_PRODUCT,
    )
