"""From a quote and the steps to an order: the checks that every order passes on its way."""

from hashlib import blake2b

from ..answers.answer import Answer, Quote, is_unasked
from ..composition import segments
from ..composition.header import edition_warning
from ..edifact.writer import Segments, write_message, write_segments
from ..market import times
from ..market.identifiers import new_reference, reference_from
from ..market.processes import BILLING, PROCESSES, process_of
from ..problems import Rule, either, errors_in, short_repr
from ..steps.given import Given, Steps
from ..steps.ids import interchange_reference
from ..steps.values import checked_text
from ..tracking.results import Tracked
from .order import Order
from .order_steps import OrderSteps
from .recipes import DECLINE_RECIPE, OWN_STEPS, RECIPES, Recipe

_REFERENCE_LENGTH = 14


def compose_order(source: object, given: Steps) -> Order | None:
    """Apply every rule, and add the problems to `given`. With an error, there is no order."""
    if not (answer := _find_answer(source, given)) or not (quote := answer.quote):
        return None
    if not (recipe := _choose_recipe(quote, given, declines="code" in given)):
        return None
    row = source if isinstance(source, Tracked) else None
    if row and row._answered_by:
        why = f"has the {row._answered_by._name} already, which was not rejected."
        given.error(Rule.DUPLICATE, "quote", f"{why} Send no other; talk to the MSB to change it.")
    steps = OrderSteps(given.values, answer, quote, recipe.editions)
    for step in OWN_STEPS:
        if step in given and step not in recipe.steps:
            reason = f"has no place in a {recipe.pruefidentifikator}."
            steps[step].unwanted(Rule.NOT_ALLOWED, reason)
    number = steps.optional("document_number", checked_text)
    message_reference = steps.optional("message_reference", checked_text)
    file_reference = steps.optional("interchange_reference", interchange_reference)
    body = recipe.body(steps)
    _check_time(steps)
    _advise_on_source(steps, row)
    if recipe is not DECLINE_RECIPE:
        _advise_on_terms(steps, row)
    elif row and row._billing and not row._answered_by:
        why = f"is for a location that you bill already, by the {row._billing._name}."
        risk = "A decline can end that billing from the quote's start. Ask the MSB first."
        steps.warn(Rule.MISMATCH, "quote", f"{why} {risk}")
    steps.add_doubts()
    given.problems.add(*steps.problems)
    if errors_in(given.problems):
        return None

    defaults = _default_references(row, steps, body)
    number = number or defaults[0]
    head = [("BGM", recipe.document_code, number), segments.time_segment("137", steps.created_at)]
    identifier = steps.edition.guide.identifier
    return Order(
        pruefidentifikator=recipe.pruefidentifikator,
        document_number=number,
        quote_number=quote.number or "",
        interchange_reference=file_reference or defaults[2],
        created_at=times.to_the_minute(steps.created_at),
        test=answer.test,
        warnings=tuple(given.problems),
        partners=steps.partners(),
        text=write_message(message_reference or defaults[1], identifier, [*head, *body]),
    )


def _default_references(row: Tracked | None, steps: OrderSteps, body: Segments) -> list[str]:
    """Return a document number, a message reference and an interchange reference.

    For a row they follow from what is ordered. So a script that runs twice, or two workers, make
    the same order again and not a second one, and `write` or the MSB turns it away. The count of
    earlier orders gives new references to the order that follows a rejected one.

    Change nothing here: the same row must give the same references in every release.
    """
    if not row:
        return [new_reference() for _ in range(3)]
    answer, quote = steps.answer, steps.quote
    quoted_at = answer.created_at.isoformat() if answer.created_at else None
    facts = [*steps.partners(), answer.test, quote.number, quoted_at, quote.location]
    text = "\n".join(map(str, [*facts, row._orders_before, write_segments(body)]))
    data = text.encode("utf-8", "surrogatepass")
    return [
        reference_from(blake2b(data, digest_size=_REFERENCE_LENGTH, person=name).digest())
        for name in (b"document", b"message", b"interchange")
    ]


def _find_answer(source: object, steps: Steps) -> Answer | None:
    """Return the answer that brought the quote."""
    if isinstance(source, Tracked):
        answer = next((each for each in source.answers if each.quote == source.quote), None)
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


def _choose_recipe(quote: Quote, steps: Steps, *, declines: bool) -> Recipe | None:
    if not (process := process_of(quote.pruefidentifikator)):
        known = either(each.quote for each in PROCESSES)
        why = f"is no {known}, so it has no order. Ask the MSB for a corrected one."
        steps.error(Rule.MISSING, "quote", why)
        return None
    if declines and process is not BILLING:
        why = f"is a {process.quote}, but only a {BILLING.quote} is declined by a message."
        steps.error(Rule.NOT_ALLOWED, "quote", f"{why} Send nothing, and let it lapse.")
        return None
    if not (declines or any(position.offered for position in quote.positions)):
        why = "offers no position, so there is nothing to order. Ask the MSB why."
        steps.error(Rule.NOT_ALLOWED, "quote", why)
    return DECLINE_RECIPE if declines else RECIPES[process]


def _check_time(steps: OrderSteps) -> None:
    edition, created_at, order_by = steps.edition, steps.created_at, steps.quote.order_by
    if created_at < edition.start:
        day = times.german_day(edition.start)
        why = (
            f"{times.german_day(created_at)} is before {edition}, the first edition that we write."
        )
        steps.error(Rule.EDITION, "created_at", f"{why} Pass {day} or later.")
    elif warning := edition_warning(edition, created_at):
        steps.problems.add(warning)
    if order_by and created_at > order_by and steps.ok("created_at"):
        why = f"had to be answered by {times.in_words(order_by)}."
        steps.warn(Rule.PAST, "quote", f"{why} The MSB can refuse, so consider a new request.")


def _advise_on_source(steps: OrderSteps, row: Tracked | None) -> None:
    """Pass on what tracking or matching has found doubtful about the quote."""
    answer, doubts = steps.answer, list(row.warnings if row else ())
    if row and row.outcome == "replaced":
        doubts.append("belongs to a request that is replaced. Make sure not to order twice.")
    if row and row.test and not answer.test:
        doubts.append(
            "is not marked as a test, although the request was. So this file is live, and binds."
        )
    if answer.mismatch and not is_unasked(answer):
        doubts.append(f"matched no request ({answer.mismatch}). Make sure that you asked for it.")
    for doubt in doubts:
        steps.warn(Rule.MISMATCH, "quote", doubt)


def _advise_on_terms(steps: OrderSteps, row: Tracked | None) -> None:
    for difference in row.differences if row else ():
        steps.warn(Rule.MISMATCH, "quote", f"{difference} Order only if you want that.")
    amounts = [amount for each in steps.quote.positions for amount in each.garbled_prices]
    for amount in filter(None, [*amounts, steps.quote._garbled_total]):
        why = f"has the amount {short_repr(amount)}, which cannot be read."
        steps.warn(Rule.MISMATCH, "quote", f"{why} Ask the MSB for the price before you order.")
