"""Checking an ordered product against the code list."""

from datetime import datetime

from ..market.identifiers import PRODUCT, id_type_of
from ..market.products import Product, list_data, products_by_code
from ..market.times import german_day
from ..problems import Rule
from .given import Given
from .ids import IdLike, identifier
from .product_fit import (
    Allowed,
    advise_on_misfit,
    advise_on_unknown_name,
    code_for,
    empty_chapter,
    fitting_codes,
    misfit,
)

ProductLike = Product | IdLike


def product_code(given: Given, allowed: Allowed, start: datetime | None = None) -> str:
    """Return the code of a product. With `start`, the product must exist by then."""
    edition = given.steps.edition
    code = given.value
    if (  # the usual case, which needs no tidying and has nothing to warn of
        isinstance(code, str)
        and code in fitting_codes(allowed)
        and edition.has_product_list
        and not start
    ):
        return code
    if not given and len(fitting := fitting_codes(allowed)) == 1:
        given.missing(f"It is always {min(fitting)}.")
    if isinstance(code, list | type) and not given.field.endswith("]"):  # a search, or an enum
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
    if product and product.usable_from and start and german_day(start) < product.usable_from:
        given.warn(
            Rule.UNKNOWN_PRODUCT,
            f"{code} exists only from {product.usable_from}, but the request starts on "
            f"{german_day(start)}. Start later, or order another product.",
        )
    return code


def _digits(given: Given, allowed: Allowed) -> str:
    value, steps = given.value, given.steps
    if code := code_for(value, steps):
        return identifier(given.with_value(code), PRODUCT)
    if isinstance(value, str) and not steps.from_file and _is_like_a_name(value):
        advice = advise_on_unknown_name(value.strip(), allowed, steps)
        noun = "product" if allowed.use_case else "quantity"
        given.error(Rule.IDENTIFIER, f"{given.shown} is not the name of a {noun}. {advice}")
        return ""
    return identifier(given, PRODUCT)


def _is_like_a_name(text: str) -> bool:
    """The ID of a location can start with a letter too."""
    return text.lstrip()[:1].isalpha() and not id_type_of("".join(text.upper().split()))
