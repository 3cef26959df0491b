"""Checking an ordered product against the code list."""

from functools import cache

from ..market.identifiers import PRODUCT, Kind
from ..market.products import Product, products
from ..problems import Rule, either
from .ids import identifier
from .review import Review

Levels = tuple[Kind, ...]


class Offer:
    """The products that a position takes. Without levels or a role, that aspect is open."""

    def __init__(
        self,
        chapters: tuple[str, ...],
        condition: str,
        levels: Levels = (),
        role: str | None = None,
    ) -> None:
        self._chapters, self._condition, self._levels, self._role = (
            chapters,
            condition,
            levels,
            role,
        )
        self._codes = {code for code, product in products.items() if not self._fault(product)}

    def checked(self, steps: Review, field: str, value: object = None) -> str:
        """Return the code that was given."""
        value = steps.given.get(field, value)
        if type(value) is str and value in self._codes:
            return value
        code = identifier(steps, PRODUCT, field, value)
        if not steps.ok(field):
            return code
        if not (product := products.get(code)):
            steps.warn(
                Rule.UNKNOWN_PRODUCT,
                field,
                f"{code} is not in version {products.version} of the product list "
                f"{self._condition}. Make sure that the receiver offers it.",
            )
        elif fault := self._fault(product):
            steps.error(
                Rule.PRODUCT,
                field,
                f"{code} ({product.name}) {fault} {self._condition}. Find another with "
                "products.search(), or waive 'product' if the receiver takes it.",
            )
        return code

    def _fault(self, product: Product) -> str | None:
        if not any(chapter in self._chapters for chapter in product.chapters):
            chapter = product.chapters[0]
            return (
                f"stands in chapter {chapter} ({products.chapters[chapter]}), "
                f"but here it must come from chapter {either(self._chapters)}"
            )
        if self._levels and not any(level.name in product.levels for level in self._levels):
            return f"is for a {either(product.levels)}, not for a {self._levels[0]}"
        if self._role and self._role not in product.roles:
            return f"can be ordered by an {either(product.roles)}, not by an {self._role}"
        return None


offer = cache(Offer)
