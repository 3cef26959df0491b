"""A sent message with all that was said about it."""

from collections.abc import Sequence
from datetime import UTC, datetime

from attrs import Factory, define

from ..answers.answer import Answer, Status
from ..checking.codes import Code
from .sent import Sent

TECHNICAL = ("CONTRL", "APERAK")  # they judge the message, and not what it asks for
UNDATED = datetime.min.replace(tzinfo=UTC)


@define(eq=False)
class History:
    sent: Sent
    answers: list[Answer] = Factory(list)
    """Oldest first."""
    is_resent: bool = False
    """Whether a later file has its document number."""

    @property
    def sent_at(self) -> datetime:
        return self.sent.sent_at or UNDATED

    @property
    def decisions(self) -> list[Answer]:
        """The quotes and refusals."""
        return [answer for answer in self.answers if answer.kind not in TECHNICAL]

    @property
    def rejections(self) -> list[Answer]:
        """Those of a CONTRL or an APERAK that count. With one, it was never received."""
        return self.rejections_despite(self.decisions)

    def rejections_despite(self, decisions: Sequence[Answer]) -> list[Answer]:
        technical = [answer for answer in self.answers if answer.kind in TECHNICAL]
        proofs = [*decisions, *(each for each in technical if each.status is Status.ACCEPTED)]
        return [
            each
            for each in technical
            if each.status is Status.REJECTED and not any(_undoes(p, each) for p in proofs)
        ]


def time_of(answer: Answer) -> datetime:
    return answer.created_at or UNDATED


def _undoes(proof: Answer, rejection: Answer) -> bool:
    """Tell whether an answer shows that the receiver has the message after all."""
    if rejection.kind == "CONTRL" and all(why.code == Code.DUPLICATE for why in rejection.reasons):
        return True  # only a second copy was turned away
    return proof.kind != "CONTRL" and time_of(proof) > time_of(rejection)
