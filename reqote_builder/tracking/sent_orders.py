"""What has become of one order or decline."""

from datetime import datetime
from enum import Enum, auto

from attrs import frozen

from ..answers.answer import Reason, Status
from ..market.processes import BILLING, DECLINE
from .history import History, Owed, has_passed, says_second_copy
from .results import TrackedOrder


class Doubt(Enum):
    """Why the MSB may have an order although it said no."""

    SECOND_COPY = auto()
    """Its only answer says that the MSB has had a file with its reference before."""
    YES_AND_NO = auto()
    """The MSB took it, and later turned it down. That may have been about a copy."""


@frozen(eq=False)
class SentOrder:
    """An order or a decline, as things are at the time of tracking."""

    history: History
    reasons: tuple[Reason, ...] = ()
    """Why the MSB turned it down, if it did."""
    owed: Owed | None = None
    """None once the MSB has said all that it must."""
    is_overdue: bool = False
    doubt: Doubt | None = None

    @property
    def is_decline(self) -> bool:
        return self.history.sent.pruefidentifikator == DECLINE

    @property
    def stands(self) -> bool:
        """An order stands until it is turned down, also before it is confirmed."""
        return not (self.is_decline or self.reasons)

    @property
    def is_confirmed(self) -> bool:
        return self.stands and not self.owed

    @property
    def confirmed_as(self) -> tuple[str, str] | None:
        """The two numbers under which the MSB has confirmed a configuration."""
        decision = self.history.decision if self.is_confirmed else None
        return decision._confirmed_as if decision else None

    @property
    def name(self) -> str:
        return self.to_public()._name

    def to_public(self) -> TrackedOrder:
        sent = self.history.sent
        return TrackedOrder(
            pruefidentifikator=sent.pruefidentifikator,
            document_number=sent.document_number,
            interchange_reference=sent.interchange_reference,
            sent_at=sent.sent_at,
            reasons=self.reasons,
        )


def judge_order(history: History, at: datetime) -> SentOrder:
    owed, rejections = history.owed, history.rejections
    is_overdue = has_passed(owed.by, at)
    only_second_copy = bool(rejections) and all(map(says_second_copy, rejections))
    if only_second_copy and not history.reuses_a_reference:
        # The gateway may have delivered the file twice, so the first copy may be on its way to
        # being confirmed. Only when its answer is overdue do we take the order for turned down.
        if is_overdue:
            return SentOrder(history, history.reasons, doubt=Doubt.SECOND_COPY)
        return SentOrder(history, owed=owed, doubt=Doubt.SECOND_COPY)
    if reasons := history.reasons:
        return SentOrder(history, reasons, doubt=Doubt.YES_AND_NO if _had_a_yes(history) else None)
    # In billing the MSB sends nothing but the APERAK.
    if history.decision or (history.sent.process is BILLING and history.is_acknowledged):
        return SentOrder(history)
    return SentOrder(history, owed=owed, is_overdue=is_overdue)


def _had_a_yes(history: History) -> bool:
    """Tell whether the answer that says no contradicts an earlier one of its own type."""
    if history.rejections:
        comparable = [each for each in history.receipts if each.kind == "APERAK"]
    else:
        comparable = [each for each in history.decisions if history.is_final(each)]
    return any(each.status is Status.ACCEPTED for each in comparable)
