"""The keys that hold a product, and the shorter forms of a step that has only one."""

from collections.abc import Iterable, Mapping

from ..composition.request import Request
from ..guides.fields import step_of
from ..market.products import Product, products_by_code
from ..steps.given import Given
from ..steps.values import flag
from ..use_cases.configuration_positions import ONLY_PRODUCTS

FLAG_STEP = "control_channel"
"""This step needs nothing but its only product, so `"control_channel": true` orders it."""
OPTIONAL_PRODUCTS = [f"{step}.product" for step in ONLY_PRODUCTS if step != FLAG_STEP]
"""These keys may be left out. But `"control_channel": {}` must not order anything."""


def in_full(given: Given) -> object:
    """Return the long form of a step's value, or None if the value says not to give the step."""
    step, value = given.field, given.value
    if f"{step}.product" in OPTIONAL_PRODUCTS and isinstance(value, Mapping):
        has_product = value.get("product") is not None
        return value if has_product else {**value, "product": ONLY_PRODUCTS[step]}
    if step == FLAG_STEP and isinstance(value, bool):
        return {"product": ONLY_PRODUCTS[step]} if value else None
    if step == FLAG_STEP and isinstance(value, str | int):
        flag(given)  # reports that it is none
    return value


def shortest_keys(paths: Iterable[str]) -> list[str]:
    """Leave out the paths that the shorter forms make needless."""
    kept = (path for path in paths if path not in OPTIONAL_PRODUCTS)
    return [FLAG_STEP if path == f"{FLAG_STEP}.product" else path for path in kept]


def products_for(request_type: type[Request], path: str, role: str | None = None) -> list[Product]:
    """Return the products or quantities that the single value at a dotted path can name."""
    step, listed = step_of(path), products_by_code().values()
    products = [
        each
        for each in listed
        if (each.use_case, each.step) == (request_type.use_case, step)
        and role in (None, *each.roles)
    ]
    if path.endswith(".position"):
        watched = {product.threshold_chapter for product in products}
        return [each for each in listed if watched.intersection(each.chapters)]
    return products if path in (step, f"{step}.0", f"{step}.product") else []
