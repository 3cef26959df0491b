"""Checking an ordered product against the code list."""

from datetime import datetime

from ..market.identifiers import PRODUCT, id_type_of
from ..market.products import Product, dated_codes, expiry_of, list_data, products_by_code
from ..market.times import german_day
from ..problems import Rule
from .given import Given, Steps
from .ids import IdLike, identifier
from .native import is_collection
from .product_fit import (
    Allowed,
    advise_on_misfit,
    advise_on_unknown_name,
    code_for,
    empty_chapter,
    fitting_codes,
    may_be_a_name,
    misfit,
)

ProductLike = Product | IdLike


def product_code(given: Given, allowed: Allowed) -> str:
    """Return the code of a product. Once the start is known, call `advise_on_dates` too."""
    code, steps = given.value, given.steps
    if not (
        isinstance(code, str) and code in fitting_codes(allowed) and steps.edition.has_product_list
    ):
        code = _unusual_code(given, allowed)
    steps.products[given.field] = code
    return code


def advise_on_dates(steps: Steps, start: datetime | None, start_field: str = "start") -> None:
    """Warn of each product of the request that cannot be had at its start."""
    for field, code in steps.products.items():
        if not (code in dated_codes() and start and steps.ok(start_field) and steps.ok(field)):
            continue
        product, day = products_by_code()[code], german_day(start)
        if product.usable_from and day < product.usable_from:
            why = f"exists only from {product.usable_from}"
            cure = "Start later, or order another product"
        elif (expiry := expiry_of(product)) and day >= expiry:
            why, cure = f"expired on {expiry}", f"Find another {steps.wording.search}"
        else:
            continue
        text = f"{code} {why}, but the request starts on {day}. {cure}."
        steps.warn(Rule.UNKNOWN_PRODUCT, field, text)


def _unusual_code(given: Given, allowed: Allowed) -> str:
    """The value needs tidying or looking up, or there is something to say about it."""
    edition, code = given.steps.edition, given.value
    if not given and len(fitting := fitting_codes(allowed)) == 1:
        given.missing(f"It is always {min(fitting)}.")
    is_many = is_collection(code) or isinstance(code, type)  # a search, or an enum
    if is_many and not given.field.endswith("]"):
        given.wrong_type("a single product out of these")
    code = _digits(given, allowed)
    if not given.ok:
        return code
    product = products_by_code().get(code)
    if product and (why := misfit(product, allowed)):
        advice = advise_on_misfit(product, allowed, given.steps)
        or_waive = given.steps.advice_to_waive(Rule.PRODUCT, "if the receiver takes it")
        given.error(
            Rule.PRODUCT, f"{code} ({product.name}) {why} {allowed.condition}. {advice}{or_waive}."
        )
        return code
    if not edition.has_product_list:
        why = f"cannot be verified: {edition} takes its products from a list that we do not have"
        given.warn(Rule.UNKNOWN_PRODUCT, f"{code} {why}. Make sure that the receiver offers it.")
    elif not product:
        why = f"is not in version {list_data()['version']} of the product list {allowed.condition}"
        advice = empty_chapter(allowed) or "Make sure that the receiver offers it"
        given.warn(Rule.UNKNOWN_PRODUCT, f"{code} {why}. {advice}.")
    return code


def _digits(given: Given, allowed: Allowed) -> str:
    value, steps = given.value, given.steps
    if code := code_for(value, steps):
        return identifier(given.with_value(code), PRODUCT)
    if isinstance(value, str) and may_be_a_name(value, steps) and not _is_an_id(value):
        advice = advise_on_unknown_name(value.strip(), allowed, steps)
        noun = "product" if allowed.use_case else "quantity"
        given.error(Rule.IDENTIFIER, f"{given.shown} is not the name of a {noun}. {advice}")
        return ""
    return identifier(given, PRODUCT)


def _is_an_id(text: str) -> bool:
    """The ID of a location can start with a letter too."""
    return bool(id_type_of("".join(text.upper().split())))
