"""Checking an ordered product against the code list."""

from functools import cache
from typing import NamedTuple

from ..market.identifiers import PRODUCT, Kind
from ..market.products import by_code, products
from ..problems import Rule, either
from ..steps.ids import identifier
from ..steps.review import Review

Levels = tuple[Kind, ...]
"""The levels for which a product may be, the first as it is named; none leaves that open."""


class Shelf(NamedTuple):
    """The chapters of the list from which a position takes its products."""

    chapters: tuple[str, ...]
    condition: str


def checked_product(
    steps: Review,
    shelf: Shelf,
    field: str,
    value: object = None,
    levels: Levels = (),
    role: str | None = None,
) -> str:
    """Return a product code. Without a role, any may order it."""
    value, listed = steps.given.get(field, value), by_code()
    # A code that stands in the list has its form and its check digit.
    is_listed = type(value) is str and value in listed
    code = str(value) if is_listed else identifier(steps, [PRODUCT], field, value)
    if code not in listed:
        if steps.ok(field):
            steps.warn(
                Rule.UNKNOWN_PRODUCT,
                field,
                f"{code} is not in version {products.version} of the product list "
                f"{shelf.condition}. Make sure that the receiver offers it.",
            )
    elif fault := _fault(code, shelf.chapters, levels, role):
        steps.error(
            Rule.PRODUCT,
            field,
            f"{code} ({listed[code].name}) {fault} {shelf.condition}. Find another with "
            "products.search(), or waive 'product' if the receiver takes it.",
        )
    return code


@cache
def _fault(code: str, chapters: tuple[str, ...], levels: Levels, role: str | None) -> str | None:
    product = products[code]
    if not any(chapter in chapters for chapter in product.chapters):
        return (
            f"stands in chapter {product.chapters[0]} ({products.chapters[product.chapters[0]]}), "
            f"but here it must come from chapter {either(chapters)}"
        )
    if levels and not any(level.name in product.levels for level in levels):
        return f"is for a {either(product.levels)}, not for a {levels[0]}"
    if role and role not in product.roles:
        return f"can be ordered by an {either(product.roles)}, not by an {role}"
    return None
