"""`products`: the product list as users look things up in it."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Literal, SupportsIndex

from .market.identifiers import LOCATION_TYPES, MALO, TRANCHE, Role, id_type_of
from .market.processes import CONFIGURATION, TECHNOLOGY, VALUES
from .market.products import Product, chapters, levels_to_order_at, list_data, products_by_code
from .problems import Rule
from .steps.arguments import Arguments
from .steps.given import Given
from .steps.ids import IdLike, identifier
from .steps.values import not_a_choice, string

ROLES = ("NB", "LF", "ESA")

_PRUEFIDENTIFIKATOREN = {
    "esa_values": VALUES.request,
    "configuration": CONFIGURATION.request,
    "technology_change": TECHNOLOGY.request,
}
# As a part of a word, "1" would find every code, and "SR" the Energieflussrichtung.
_ONLY_AS_A_WHOLE_WORD = re.compile(r"[0-9]{1,2}|sr")
_PHASE_WITH_A_BLANK = re.compile(r"\bl ([123])\b")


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
        get only what can be ordered by you, or there.

        The order is that of the list, and no ranking. But products come before quantities, and of
        two with the same name the mandatory one comes first.
        """
        with Arguments() as check:
            check.waived = [Rule.CHECK_DIGIT]  # only the kind of the location matters
            its_role = None if role is None else _role(Given(check, "role", role))
            levels = None if location is None else _levels(Given(check, "location", location))
        wanted = _words_in(str(words))
        found = [
            each
            for each in self.values()
            if all(_has_word(each, word) for word in wanted)
            and (its_role is None or its_role in each.roles)
            and (levels is None or not levels.isdisjoint(levels_to_order_at(each)))
        ]
        names = [product.name for product in found]
        return sorted(found, key=lambda e: (not e.step, names.index(e.name), not e.mandatory))

    def __getitem__(self, code: str | SupportsIndex) -> Product:
        return products_by_code()["".join(str(code).split())]

    def __iter__(self) -> Iterator[str]:
        return iter(products_by_code())

    def __len__(self) -> int:
        return len(products_by_code())

    def __repr__(self) -> str:
        return f"<{len(self)} products, version {self.version}>"


products = ProductList()


def _words_in(search: str) -> list[str]:
    """Split a search into words. "L 1" is one, and so is a code such as "9991 00000 230 5"."""
    words = _join_phases(_fold(search)).split()
    return ["".join(words)] if "".join(words) in products_by_code() else words


def _role(given: Given) -> str:
    if (role := string(given).upper()) not in ROLES:
        not_a_choice(given, map(repr, ROLES))
    return role


def _levels(given: Given) -> set[str]:
    """An ID does not tell a Marktlokation from a Tranche, so it stands for both."""
    id_type = id_type_of(identifier(given, *LOCATION_TYPES))
    return {MALO.name, TRANCHE.name} if id_type is MALO else {str(id_type)}


def _has_word(product: Product, word: str) -> bool:
    text = _text_of(product)
    return word in (re.split("[ ,]", text) if _ONLY_AS_A_WHOLE_WORD.fullmatch(word) else text)


@cache
def _text_of(product: Product) -> str:
    """Return all that a search can find in a product."""
    facts = " ".join([product.name, *product.levels, *product.roles, product.step or ""])
    everyday = (words for term, words in list_data()["everyday_words"].items() if term in facts)
    topics = (f"{number} {chapters()[number].holds}" for number in product.chapters)
    in_a_program = " ".join(filter(None, [product.constant, product.use_case, product.step]))
    texts = [
        product.code,
        product.name,
        _join_phases(product.name.lower()),
        *product.levels,
        *topics,
        *everyday,
        in_a_program,
        in_a_program.replace("_", " "),
        _PRUEFIDENTIFIKATOREN.get(product.use_case or "", ""),
    ]
    return _fold(" ".join(texts))


def _join_phases(text: str) -> str:
    """The list writes both "L 1" and "L1"."""
    return _PHASE_WITH_A_BLANK.sub(r"l\1", text)


def _fold(text: str) -> str:
    """Make "Zähler", "ZÄHLER" and "Zaehler" the same."""
    return unicodedata.normalize("NFD", text.casefold()).replace("\N{COMBINING DIAERESIS}", "e")
