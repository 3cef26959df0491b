"""A sent message with all that the MSB said about it."""

from collections.abc import Sequence
from datetime import datetime
from itertools import chain
from typing import Literal, NamedTuple

from attrs import Factory, define

from ..answers.answer import Answer, Quote, Reason, Status
from ..answers.quotes import NOT_OFFERED
from ..edifact.error_codes import ErrorCode
from ..market.processes import CONFIGURATION
from .deadlines import deadlines_for
from .sent import Sent
from .sent_index import UNDATED

RECEIPTS = ("CONTRL", "APERAK")
"""These judge the form of a message. All other answers are decisions on what it asks for."""

_SEQUENCE = ("CONTRL", "APERAK", "QUOTES", "ORDRSP", "IFTSTA")  # in which an MSB sends them
_NOTHING_OFFERED = Reason(code=NOT_OFFERED, text="the MSB cannot offer any position of its quote")

AnswerAge = tuple[datetime, int, int, str, datetime]


class Owed(NamedTuple):
    """What the MSB must send next."""

    what: Literal["APERAK", "answer"]
    by: datetime | None


@define(eq=False)
class History:
    sent: Sent
    receipts: list[Answer] = Factory(list)
    decisions: list[Answer] = Factory(list)
    """The quotes and refusals or, for an order, the replies. The oldest come first."""
    repeats: list[Answer] = Factory(list)
    """Decisions that came once more, and so decide nothing."""
    reuses_a_reference: bool = False
    """Whether a CONTRL 26 came, and an earlier file of ours really has the same reference."""

    @property
    def sent_at(self) -> datetime:
        return self.sent.sent_at or UNDATED

    @property
    def answers(self) -> list[Answer]:
        return in_order([*self.receipts, *self.decisions, *self.repeats])

    @property
    def decision(self) -> Answer | None:
        """The latest decision, which is the one that counts."""
        return next((each for each in reversed(self.decisions) if self.is_final(each)), None)

    def is_final(self, decision: Answer) -> bool:
        """For a configuration, a yes by ORDRSP only means "possible". An IFTSTA has the result."""
        is_yes_by_ordrsp = decision.kind == "ORDRSP" and decision.status is Status.ACCEPTED
        return not (is_yes_by_ordrsp and self.sent.process is CONFIGURATION)

    @property
    def rejections(self) -> list[Answer]:
        """The rejecting receipts that still hold. With one, the message counts as never sent."""
        return self._rejections_given(self.decisions)

    @property
    def is_rejected_by_its_receipts(self) -> bool:
        """Whether it would count as rejected if no decision had come."""
        return bool(self._rejections_given([]))

    @property
    def lost_only_a_copy(self) -> bool:
        """Whether its only rejection says that the MSB has had this very file before.

        Then the AS4 gateway may have delivered the file twice, and the first copy may count.
        """
        rejections = self.rejections
        if not rejections or self.reuses_a_reference:
            return False
        return all(each._is_about_a_copy and says_second_copy(each) for each in rejections)

    def could_have_got(self, decision: Answer) -> bool:
        """A rejected message gets no decision, unless that very decision undoes the rejection."""
        return not self._rejections_given([decision])

    def _rejections_given(self, decisions: Sequence[Answer]) -> list[Answer]:
        if decisions and self.sent.answers_a_quote:
            # A rejected order gets no reply. So if a gateway delivers an order twice, and the
            # MSB replies once and rejects once, the rejection was about the copy.
            return []
        acceptances = [each for each in self.receipts if each.status is Status.ACCEPTED]
        return [
            rejection
            for rejection in self.receipts
            if rejection.status is Status.REJECTED
            and not any(_undoes(proof, rejection) for proof in chain(decisions, acceptances))
        ]

    @property
    def reasons(self) -> tuple[Reason, ...]:
        """Why it was rejected or refused, if it was."""
        if rejections := in_order(self.rejections):
            return tuple(dict.fromkeys(why for each in rejections for why in each.reasons))
        if not (decision := self.decision):
            return ()
        return reasons_in(decision)

    @property
    def is_acknowledged(self) -> bool:
        """Whether more than a CONTRL has come. Any decision makes the APERAK needless."""
        return bool(self.decisions) or any(each.kind == "APERAK" for each in self.receipts)

    @property
    def owed(self) -> Owed:
        """What comes next if the message is neither rejected nor decided."""
        if not (sent := self.sent).sent_at:
            return Owed("answer", None)
        due = deadlines_for(sent.pruefidentifikator, sent.sector, sent.sent_at)
        if due.acknowledgement and not self.is_acknowledged:
            return Owed("APERAK", due.acknowledgement)
        return Owed("answer", due.answer)


def reasons_in(decision: Answer) -> tuple[Reason, ...]:
    """A takeover has no refusal. The MSB says no by a quote in which nothing is on offer."""
    offers_nothing = decision.quote and _offers_nothing(decision.quote)
    return (_NOTHING_OFFERED,) if offers_nothing else decision.reasons


def says_second_copy(rejection: Answer) -> bool:
    """Tell whether a CONTRL only says that the MSB has had a file with this reference before."""
    codes = {reason.code for reason in rejection.reasons}
    return rejection.kind == "CONTRL" and codes == {ErrorCode.DUPLICATE}


def time_of(answer: Answer) -> datetime:
    return answer.created_at or UNDATED


def age_of(answer: Answer) -> AnswerAge:
    """Return a key that sorts older answers first.

    Times have whole minutes. Within one, an APERAK comes before a quote, and quote 9 before
    quote 10. Of a quote that was sent twice, the first arrival has the earlier deadline.
    """
    number = answer.quote_number or ""
    order_by = (answer.quote and answer.quote.order_by) or UNDATED
    return time_of(answer), _SEQUENCE.index(answer.kind), len(number), number, order_by


def in_order(answers: list[Answer]) -> list[Answer]:
    """Return each answer once, oldest first, whatever the order of their files was."""
    if len(answers) < 2:
        return answers
    ages = {answer: age_of(answer) for answer in answers}
    if len(set(ages.values())) == len(ages):
        return sorted(ages, key=ages.__getitem__)
    return sorted(ages, key=lambda each: (ages[each], repr(each.to_dict() | {"file": None})))


def has_passed(deadline: datetime | None, at: datetime) -> bool:
    return deadline is not None and at > deadline


def _offers_nothing(quote: Quote) -> bool:
    return bool(quote.positions) and not any(position.offered for position in quote.positions)


def _undoes(proof: Answer, rejection: Answer) -> bool:
    """Tell whether an answer shows that the MSB has the message in spite of a rejection.

    An MSB that rejected a request by mistake processes it after all, so a later APERAK or quote
    undoes the rejection. If only a second copy was turned away, an earlier answer does too.
    """
    is_later = proof.kind != "CONTRL" and time_of(proof) > time_of(rejection)
    return is_later or says_second_copy(rejection)
