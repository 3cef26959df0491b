"""A finished order, and the checks that every order passes on its way there."""

from datetime import datetime

from attrs import field, frozen

from ..answers.answer import Answer, Quote
from ..answers.quotes import garbled_total
from ..composition import segments
from ..composition.envelope import Envelope, party_of
from ..composition.header import edition_warning
from ..edifact.writer import write_message
from ..interchange import Sendable
from ..market import times
from ..market.identifiers import new_reference
from ..problems import Problem, Rule, either, errors_in, short_repr
from ..steps import Given, Steps, checked_text
from ..steps.ids import interchange_reference
from ..tracking.results import Tracked, binding_order, order_name, was_a_test
from .order_steps import OrderSteps
from .recipes import BY_QUOTE, DECLINE, Recipe

COMMON_STEPS = ("document_number", "message_reference", "interchange_reference", "created_at")
OWN_STEPS = tuple(dict.fromkeys(step for kind in BY_QUOTE.values() for step in kind.steps))


@frozen(kw_only=True, slots=False)
class Order(Sendable):
    """An order or a decline in its own file. Once it is sent, it binds you.

    Get one from `accept` or `decline`; do not construct it.

    Attributes:
        pruefidentifikator: 17001, 17005, 17007, 17131 or 17011; 21032 for a decline.
        document_number: Its number in BGM, which the MSB's reply names.
        quote_number: The document number of the quote.
        interchange_reference: The reference of its file.
        created_at: When it was made, in UTC.
        test: Whether the file is marked as a test, as the quote was.
        warnings: What to look at before you send it.
    """

    pruefidentifikator: str
    document_number: str
    quote_number: str
    interchange_reference: str
    created_at: datetime
    test: bool
    warnings: tuple[Problem, ...] = field(eq=False)
    _partners: tuple[str, str] = field(repr=False)
    _text: str = field(repr=False)

    def to_edifact(self) -> str:
        """Return the segments from UNH to UNT."""
        return self._text

    def _texts(self) -> list[str]:
        return [self._text]

    def _envelope(self) -> Envelope:
        sender, receiver = map(party_of, self._partners)
        kind = "IFTSTA" if self.pruefidentifikator == DECLINE.pruefidentifikator else "ORDERS"
        return Envelope(
            sender, receiver, self.interchange_reference, self.created_at, self.test, kind
        )


def compose_order(source: object, steps: Steps) -> Order | None:
    """Apply every rule, and add the problems to `steps`. With an error, there is no order."""
    if not (answer := _answer(source, steps)) or not (quote := answer.quote):
        return None
    if not (kind := _kind(quote, steps, declines="code" in steps)):
        return None
    if isinstance(source, Tracked) and (earlier := binding_order(source)):
        why = f"has the {order_name(earlier)} already, which was not rejected."
        steps.error(Rule.DUPLICATE, "quote", f"{why} Send no other; talk to the MSB to change it.")
    offer = OrderSteps(steps.values, answer, quote, kind.edition)
    for step in OWN_STEPS:
        if step in steps and step not in kind.steps:
            reason = f"has no place in a {kind.pruefidentifikator}."
            offer[step].unwanted(Rule.NOT_ALLOWED, reason)
    number = offer.optional("document_number", checked_text) or new_reference()
    message_reference = offer.optional("message_reference", checked_text) or new_reference()
    reference = offer.optional("interchange_reference", interchange_reference) or new_reference()
    body = kind.body(offer)
    _check_time(offer)
    if isinstance(source, Tracked) and was_a_test(source) and not answer.test:
        why = "is not marked as a test, although the request was. So this file is live, and binds."
        offer.warn(Rule.MISMATCH, "quote", why)
    if kind is not DECLINE:
        _advise_on_terms(offer, source)
    steps.problems.add(*offer.problems)
    if errors_in(steps.problems):
        return None
    head = [("BGM", kind.document_code, number), segments.time_segment("137", offer.created_at)]
    return Order(
        pruefidentifikator=kind.pruefidentifikator,
        document_number=number,
        quote_number=quote.number or "",
        interchange_reference=reference,
        created_at=times.to_the_minute(offer.created_at),
        test=answer.test,
        warnings=tuple(steps.problems),
        partners=offer.partners(),
        text=write_message(message_reference, kind.edition.guide.identifier, [*head, *body]),
    )


def _answer(source: object, steps: Steps) -> Answer | None:
    """Return the answer that brought the quote."""
    if isinstance(source, Tracked):
        answer = next((a for a in reversed(source.answers) if a.quote == source.quote), None)
        why = f"the request is {source.state}. Wait for a quote, or ask again."
    elif isinstance(source, Answer):
        answer = source
        why = f"this answer is of the type {source.kind}. Pass one that has a quote."
    else:
        Given(steps, "quote", source).wrong_type("a Tracked or an Answer with a quote", show=False)
        return None
    if not (answer and answer.quote):
        steps.error(Rule.MISSING, "quote", f"is missing: {why}")
    return answer


def _kind(quote: Quote, steps: Steps, *, declines: bool) -> Recipe | None:
    if not (kind := BY_QUOTE.get(quote.pruefidentifikator or "")):
        why = f"is no {either(BY_QUOTE)}, so it has no order. Ask the MSB for a corrected one."
        steps.error(Rule.MISSING, "quote", why)
    elif declines and quote.pruefidentifikator != "15002":
        why = f"is a {quote.pruefidentifikator}, but only a 15002 is declined by a message."
        steps.error(Rule.NOT_ALLOWED, "quote", f"{why} Send nothing, and let it lapse.")
        return None
    elif not (declines or any(position.offered for position in quote.positions)):
        why = "offers no position, so there is nothing to order. Ask the MSB why."
        steps.error(Rule.NOT_ALLOWED, "quote", why)
    return DECLINE if kind and declines else kind


def _check_time(offer: OrderSteps) -> None:
    edition, created_at, order_by = offer.edition, offer.created_at, offer.quote.order_by
    if created_at < edition.start:
        day = times.german_day(edition.start)
        why = f"{times.german_day(created_at)} is before {edition}, the only edition that we write."
        offer.error(Rule.EDITION, "created_at", f"{why} Pass {day} or later.")
    elif warning := edition_warning(edition, created_at):
        offer.problems.add(warning)
    if order_by and created_at > order_by and offer.ok("created_at"):
        why = f"had to be answered by {times.in_words(order_by)}."
        offer.warn(Rule.PAST, "quote", f"{why} The MSB can refuse, so consider a new request.")


def _advise_on_terms(offer: OrderSteps, source: object) -> None:
    for difference in source.differences if isinstance(source, Tracked) else ():
        offer.warn(Rule.MISMATCH, "quote", f"{difference} Order only if you want that.")
    amounts = [amount for each in offer.quote.positions for amount in each.garbled_prices]
    for amount in filter(None, [*amounts, garbled_total(offer.quote)]):
        why = f"has the amount {short_repr(amount)}, which cannot be read."
        offer.warn(Rule.MISMATCH, "quote", f"{why} Ask the MSB for the price before you order.")
