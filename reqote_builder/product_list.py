"""`products`: the product list as users look things up in it."""

from collections.abc import Iterator, Mapping
from typing import Literal, SupportsIndex

from .market.identifiers import LOCATION_TYPES, MALO, TRANCHE, Role, id_type_of
from .market.loose_search import loose_hits
from .market.products import Product, chapters, levels_to_order_at, list_data, products_by_code
from .market.search import exact_hits
from .problems import Rule
from .steps.arguments import Arguments
from .steps.given import Given
from .steps.ids import IdLike, identifier
from .steps.native import native
from .steps.values import not_a_choice, string

ROLES = ("NB", "LF", "ESA")


class ProductList(Mapping[str, Product]):
    """The products by code. Blanks in a code do not matter.

    `version` and `source` say which of the BDEW's lists this is.
    """

    @property
    def version(self) -> str:
        return str(list_data()["version"])

    @property
    def source(self) -> str:
        return str(list_data()["source"])

    @property
    def chapters(self) -> dict[str, str]:
        """What each chapter holds, by its number."""
        return {number: chapter.holds for number, chapter in chapters().items()}

    def search(
        self,
        words: str = "",
        *,
        role: Role | Literal["NB", "LF", "ESA"] | None = None,
        location: IdLike | None = None,
    ) -> list[Product]:
        """Return the products that have each of the words, in English or German.

        A product has the words of its code, name, levels, chapter, constant, step and use case,
        and everyday ones such as "smart meter". With your `role`, or the ID of a `location`, you
        get only what can be ordered by you, or there. If that is nothing, it looks again loosely:
        in the descriptions too, and whatever the hyphens, compounds and plurals.

        The order is that of the list, and no ranking. But products come before quantities, and of
        two with the same name the mandatory one comes first.
        """
        possible, words = _possible(role, location), str(native(words))
        return _in_order(possible, exact_hits(words)) or _in_order(possible, loose_hits(words))

    def __getitem__(self, code: str | SupportsIndex) -> Product:
        return products_by_code()["".join(str(native(code)).split())]

    def __iter__(self) -> Iterator[str]:
        return iter(products_by_code())

    def __len__(self) -> int:
        return len(products_by_code())

    def __repr__(self) -> str:
        return f"<{len(self)} products, version {self.version}>"


products = ProductList()


def both_kinds_of_hit(
    words: str, *, role: object = None, location: object = None
) -> tuple[list[Product], list[Product]]:
    """Return the exact hits, and those that only the loose search finds."""
    possible, exact = _possible(role, location), exact_hits(words)
    return _in_order(possible, exact), _in_order(possible, loose_hits(words) - exact)


def _possible(role: object, location: object) -> list[Product]:
    with Arguments() as check:
        check.waived = [Rule.CHECK_DIGIT]  # only the kind of the location matters
        its_role = None if role is None else _role(Given(check, "role", role))
        levels = None if location is None else _levels(Given(check, "location", location))
    return [
        each
        for each in products.values()
        if (its_role is None or its_role in each.roles)
        and (levels is None or not levels.isdisjoint(levels_to_order_at(each)))
    ]


def _in_order(possible: list[Product], hits: set[Product]) -> list[Product]:
    found = [each for each in possible if each in hits]
    names = [product.name for product in found]
    return sorted(found, key=lambda e: (not e.step, names.index(e.name), not e.mandatory))


def _role(given: Given) -> str:
    if (role := string(given).upper()) not in ROLES:
        not_a_choice(given, map(repr, ROLES))
    return role


def _levels(given: Given) -> set[str]:
    """An ID does not tell a Marktlokation from a Tranche, so it stands for both."""
    id_type = id_type_of(identifier(given, *LOCATION_TYPES))
    return {MALO.name, TRANCHE.name} if id_type is MALO else {str(id_type)}
