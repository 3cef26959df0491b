"""Checking an ordered product against the code list."""

from functools import cache
from typing import NamedTuple

from ..market.identifiers import PRODUCT, Kind
from ..market.products import Product, products
from ..problems import Rule, either
from .given import Given
from .ids import identifier


class Allowed(NamedTuple):
    """The products that a position takes. Without levels or a role, any will do."""

    chapters: tuple[str, ...]
    condition: str
    levels: tuple[Kind, ...] = ()
    role: str | None = None


def product_code(given: Given, allowed: Allowed) -> str:
    if type(given.value) is str and given.value in _fitting_codes(allowed):
        return given.value
    code = identifier(given, PRODUCT)
    if not given.ok:
        return code
    if not (product := products.get(code)):
        given.warn(
            Rule.UNKNOWN_PRODUCT,
            f"{code} is not in version {products.version} of the product list "
            f"{allowed.condition}. Make sure that the receiver offers it.",
        )
    elif misfit := _misfit(product, allowed):
        given.error(
            Rule.PRODUCT,
            f"{code} ({product.name}) {misfit} {allowed.condition}. Find another with "
            "products.search(), or waive 'product' if the receiver takes it.",
        )
    return code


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
