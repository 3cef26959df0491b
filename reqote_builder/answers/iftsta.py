"""Reading an IFTSTA 21033, which refuses a request."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from ..edifact.segments import Segment
from .answer import Status
from .scanning import bare_answer, every, groups, head, reference, text
from .statement import StatedReason, Statement

_REFUSAL = "21033"


def iftsta_statements(message: Sequence[Segment]) -> Iterator[Statement]:
    answer, common = bare_answer(message, Status.REJECTED), reference(head(message, "CNI"), "Z13")
    for case in groups(message, "CNI"):
        # Each status may refer to a request of its own.
        several = len(every(case, "RFF", "AAV")) > 1
        for part in (several and groups(case, "STS")) or [case]:
            if (reference(part, "Z13") or common) == _REFUSAL:
                statuses = groups(part, "STS") or [[Segment(""), *part]]
                refused = evolve(answer, document_number=reference(part, "AAV"))
                yield Statement(refused, [_reason(status) for status in statuses])


def _reason(status: Sequence[Segment]) -> StatedReason:
    code, tree = status[0].value(4), status[0].value(4, 2)
    summary = "the receiver makes no quote"
    summary += f", with code {code}" if code else ""
    summary += f" of decision tree {tree}" if tree else ""
    return StatedReason(code, summary, remark=text(status, "ACB"), decision_tree=tree or None)
