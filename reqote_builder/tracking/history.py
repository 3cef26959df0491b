"""A sent message with all that was said about it."""

from collections.abc import Sequence
from datetime import UTC, datetime

from attrs import Factory, define

from ..answers.answer import Answer, Quote, Reason, Status
from ..answers.quotes import NOT_OFFERED
from ..edifact.error_codes import ErrorCode
from .sent import Sent

TECHNICAL = ("CONTRL", "APERAK")  # they judge the message, and not what it asks for
UNDATED = datetime.min.replace(tzinfo=UTC)

_NOTHING_OFFERED = Reason(code=NOT_OFFERED, text="the MSB cannot offer any position of its quote")


@define(eq=False)
class History:
    sent: Sent
    answers: list[Answer] = Factory(list)
    """Oldest first."""
    is_resent: bool = False
    """Whether it was rejected, and a later file has its document number."""
    is_asked_again: bool = False
    """Whether a later request asks for the same."""
    orders: list["History"] = Factory(list)
    """The orders and declines for any of its quotes, oldest first."""

    @property
    def sent_at(self) -> datetime:
        return self.sent.sent_at or UNDATED

    @property
    def latest(self) -> "History":
        """What we sent last in this matter: an order, or else the request itself."""
        return self.orders[-1] if self.orders else self

    @property
    def decisions(self) -> list[Answer]:
        """The quotes and refusals or, for an order, the replies."""
        return [answer for answer in self.answers if answer.kind not in TECHNICAL]

    @property
    def rejections(self) -> list[Answer]:
        """Those of a CONTRL or an APERAK that count. With one, it was never received."""
        return self.rejections_despite(self.decisions)

    @property
    def decision(self) -> Answer | None:
        """The latest one. A yes by ORDRSP to a 17131 decides nothing: it only means "possible"."""
        for answer in reversed(self.decisions):
            facts = self.sent.pruefidentifikator, answer.kind, answer.status
            if facts != ("17131", "ORDRSP", Status.ACCEPTED):
                return answer
        return None

    @property
    def quote(self) -> Quote | None:
        return self.decision.quote if self.decision else None

    @property
    def reasons(self) -> tuple[Reason, ...]:
        """Why it was rejected or refused, if it was."""
        if (rejections := self.rejections) or not (decision := self.decision):
            return tuple(dict.fromkeys(why for each in rejections for why in each.reasons))
        positions = decision.quote.positions if decision.quote else ()
        if positions and not any(position.offered for position in positions):
            return (_NOTHING_OFFERED,)
        return decision.reasons

    @property
    def is_acknowledged(self) -> bool:
        return any(answer.kind != "CONTRL" for answer in self.answers)

    @property
    def is_confirmed(self) -> bool:
        """Whether the MSB said yes to this order. A 17005 has no reply but its APERAK."""
        has_no_reply = self.sent.pruefidentifikator == "17005"
        return not self.reasons and (self.is_acknowledged if has_no_reply else bool(self.decision))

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
    if rejection.kind == "CONTRL" and all(
        why.code == ErrorCode.DUPLICATE for why in rejection.reasons
    ):
        return True  # only a second copy was turned away
    return proof.kind != "CONTRL" and time_of(proof) > time_of(rejection)
