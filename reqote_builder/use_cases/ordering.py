"""Checking an ordered product against the code list."""

from collections.abc import Collection

from ..guides.writer import Entry
from ..market.identifiers import Kind
from ..market.products import products
from ..problems import Rule, either
from ..request import NUMBER_ONE
from ..steps import values
from ..steps.review import Given


def checked_product(
    given: Given,
    chapters: Collection[str],
    condition: str,
    *,
    levels: Collection[Kind] = (),
    role: str | None = None,
) -> str:
    """Return a product code. Without `levels` or `role`, that aspect is left open."""
    code = values.identifier(given, Kind.PRODUCT)
    if not given.ok:
        return code
    product = products.get(code)
    if product is None:
        given.warn(
            Rule.UNKNOWN_PRODUCT,
            f"{code} is not in version {products.version} of the product list {condition}. "
            "Make sure that the receiver offers it.",
        )
        return code
    if not any(chapter in chapters for chapter in product.chapters):
        fault = (
            f"stands in chapter {product.chapters[0]} ({products.chapters[product.chapters[0]]}), "
            f"but here it must come from chapter {either(chapters)}"
        )
    elif levels and not any(level in product.levels for level in levels):
        fault = f"is for a {either(product.levels)}, not for a {next(iter(levels))}"
    elif role and role not in product.roles:
        fault = f"can be ordered by an {either(product.roles)}, not by an {role}"
    else:
        return code
    given.error(
        Rule.PRODUCT,
        f"{code} ({product.name}) {fault} {condition}. Find another with products.search(), "
        "or waive 'product' if the receiver takes it.",
    )
    return code


def position_entry(key: str, product: str, *details: Entry, reason: str = NUMBER_ONE) -> Entry:
    return Entry(key, ["1"], [Entry("PIA", [product]), *details], reason=reason)
