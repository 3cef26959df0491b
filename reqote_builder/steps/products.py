"""Checking an ordered product against the code list."""

from datetime import datetime
from functools import cache
from typing import NamedTuple

from ..market.identifiers import PRODUCT, IdType
from ..market.products import Product, products
from ..market.times import german_day
from ..problems import Rule, either
from .given import Given
from .ids import IdLike, identifier

ProductLike = Product | IdLike


class Allowed(NamedTuple):
    """The products that a position takes. Without levels or a role, any will do."""

    chapters: tuple[str, ...]
    condition: str
    levels: tuple[IdType, ...] = ()
    role: str | None = None


def product_code(given: Given, allowed: Allowed, start: datetime | None = None) -> str:
    """Return the code of a product. With `start`, the product must exist by then."""
    edition = given.steps.edition
    code = given.value
    if (  # the usual case, which needs no tidying and has nothing to warn of
        type(code) is str
        and code in _fitting_codes(allowed)
        and edition.has_product_list
        and not start
    ):
        return code
    code = identifier(given.with_value(code.code) if isinstance(code, Product) else given, PRODUCT)
    if not given.ok:
        return code
    product = products.get(code)
    if product and (misfit := _misfit(product, allowed)):
        advice = _empty_chapter(allowed) or f"Find another {given.steps.wording.search}"
        or_waive = given.steps.advice_to_waive(Rule.PRODUCT, "if the receiver takes it")
        given.error(
            Rule.PRODUCT,
            f"{code} ({product.name}) {misfit} {allowed.condition}. {advice}{or_waive}.",
        )
        return code
    if not edition.has_product_list:
        why = f"cannot be verified: {edition} takes its products from a list that we do not have"
        given.warn(Rule.UNKNOWN_PRODUCT, f"{code} {why}. Make sure that the receiver offers it.")
    elif not product:
        why = f"is not in version {products.version} of the product list {allowed.condition}"
        advice = _empty_chapter(allowed) or "Make sure that the receiver offers it"
        given.warn(Rule.UNKNOWN_PRODUCT, f"{code} {why}. {advice}.")
    if product and product.usable_from and start and german_day(start) < product.usable_from:
        given.warn(
            Rule.UNKNOWN_PRODUCT,
            f"{code} exists only from {product.usable_from}, but the request starts on "
            f"{german_day(start)}. Start later, or order another product.",
        )
    return code


def _empty_chapter(allowed: Allowed) -> str:
    if _fitting_codes(Allowed(allowed.chapters, "")):
        return ""
    return f"Chapter {either(allowed.chapters)} is empty at present, so ask the MSB for a code"


@cache
def _fitting_codes(allowed: Allowed) -> frozenset[str]:
    return frozenset(code for code, product in products.items() if not _misfit(product, allowed))


def _misfit(product: Product, allowed: Allowed) -> str | None:
    chapters, _, levels, role = allowed
    if set(chapters).isdisjoint(product.chapters):
        chapter = product.chapters[0]
        return (
            f"stands in chapter {chapter} ({products.chapters[chapter]}), "
            f"but here it must come from chapter {either(chapters)}"
        )
    if levels and {level.name for level in levels}.isdisjoint(product.levels):
        return f"is for a {either(product.levels)}, not for a {levels[0]}"
    if role and role not in product.roles:
        return f"can be ordered by an {either(product.roles)}, not by an {role}"
    return None
