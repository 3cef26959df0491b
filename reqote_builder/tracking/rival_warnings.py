"""The warning about a rival that is in the way: what it is, how it differs, and what to do."""

from collections.abc import Sequence

from ..problems import all_of
from .differences import compare_rivals
from .quiet_days import QUIET_TIME, Choice
from .rivals import Rival, Rivals
from .states import Progress

RISK_OF_A_DECLINE = "a decline can end the billing"


def describe_rival(own: Progress, rival: Rival, rivals: Rivals) -> str:
    assert own.quote  # only a row that is to order has a rival in its way
    drop_own, drop_other = _how_to_drop(own, rivals)
    quote, other, request = own.quote.name, rival.deal.name, own.deal.request
    if rival.order and request and request.sent.replaced == rival.order.confirmed_as:
        fact = f"This replaces {rival.order.name} for the same location, under {other}."
        action = f"Accept {quote} if you want that change; otherwise {drop_own}."
    elif rival.order:
        fact = f"The same location has {rival.order.name} already, under {other}."
        action = f"Accept {quote} only if you want it too; otherwise {drop_own}."
    elif rival.why == "to order":
        fact = f"The same location is also to order under {other}."
        action = f"Accept only what you want, and {drop_other}."
    else:
        why = "may correct this" if rival.why == "asked later" else "wants another start"
        fact = f"The same location is also asked for in {other}, which {why}."
        action = f"If you still want {quote}, close {rival.deal.closing_key}; otherwise {drop_own}."
    return " ".join([fact, *compare_rivals(rival.deal, rival.quote, own.deal, own.quote), action])


def describe_choices(own: Progress, choices: Sequence[Choice], rivals: Rivals) -> str:
    """Name them all at once, so that nobody closes one only to be told of the next."""
    assert own.quote
    done = all_of(map(_what_was_done, choices))
    fact = (
        f"The same location was decided on in the {QUIET_TIME.days} days before {own.quote.name} "
        f"came unasked, or since: {done}."
    )
    (deal, quote, _), *more = choices
    differences = [] if more else compare_rivals(deal, quote, own.deal, own.quote)
    action = f"If you want {own.quote.name}, accept it by hand"
    if not any(each.order for each in choices):
        action += f", or close {all_of(dict.fromkeys(e.deal.closing_key for e in choices))}"
    drop_own, _ = _how_to_drop(own, rivals)
    return " ".join([fact, *differences, f"{action}; otherwise {drop_own}."])


def _what_was_done(choice: Choice) -> str:
    deal, quote, order = choice
    name = f"{quote.name} for {deal.name}" if deal.request else deal.name
    return f"{name} got your {order.name}" if order else f"{name} has lapsed"


def _how_to_drop(own: Progress, rivals: Rivals) -> tuple[str, str]:
    """Say how to get rid of the row's own quote, and how of the rival's."""
    if not own.deal.is_billing:
        return f"close {own.deal.closing_key}", "close the other"
    if rivals.ordered_billing(own):
        risk = f"since {RISK_OF_A_DECLINE}"
        return f"ask the MSB, {risk}", f"ask the MSB about the other, {risk}"
    return "decline it", "decline the other"
