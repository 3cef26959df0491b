"""The exact search for products, in which each word must stand as it was typed.

Programs unpack its results, so it must go on finding just what it finds now.
"""

import re
from collections.abc import Iterator
from functools import cache

from ..normal_forms import normalized
from .processes import CONFIGURATION, TECHNOLOGY, VALUES
from .products import Product, chapters, data_file, products_by_code

_PRUEFIDENTIFIKATOREN = {
    "esa_values": VALUES.request,
    "configuration": CONFIGURATION.request,
    "technology_change": TECHNOLOGY.request,
}
# As a part of a word, "1" would find every code, and "SR" the Energieflussrichtung.
_ONLY_AS_A_WHOLE_WORD = re.compile(r"[0-9]{1,2}|sr")
_PHASE_WITH_A_BLANK = re.compile(r"\bl ([123])\b")


def exact_hits(search: str) -> set[Product]:
    words = _words_in(search)
    return {e for e in products_by_code().values() if all(_has_word(e, word) for word in words)}


def everyday_words(product: Product, table: str) -> Iterator[str]:
    """Yield what a table of search_words.toml has for the product."""
    facts = " ".join([product.name, *product.levels, *product.roles, product.step or ""])
    return (words for term, words in data_file("search_words")[table].items() if term in facts)


def _words_in(search: str) -> list[str]:
    """Split a search into words. "L 1" is one, and so is a code such as "9991 00000 230 5"."""
    words = _join_phases(fold(search)).split()
    return ["".join(words)] if "".join(words) in products_by_code() else words


def _has_word(product: Product, word: str) -> bool:
    text = text_of(product)
    return word in (re.split("[ ,]", text) if _ONLY_AS_A_WHOLE_WORD.fullmatch(word) else text)


@cache
def text_of(product: Product) -> str:
    """Return all that the exact search can find in a product."""
    topics = (f"{number} {chapters()[number].holds}" for number in product.chapters)
    in_a_program = " ".join(filter(None, [product.constant, product.use_case, product.step]))
    texts = [
        product.code,
        product.name,
        _join_phases(product.name.lower()),
        *product.levels,
        *topics,
        *everyday_words(product, "exact"),
        in_a_program,
        in_a_program.replace("_", " "),
        _PRUEFIDENTIFIKATOREN.get(product.use_case or "", ""),
    ]
    return fold(" ".join(texts))


def _join_phases(text: str) -> str:
    """The list writes both "L 1" and "L1"."""
    return _PHASE_WITH_A_BLANK.sub(r"l\1", text)


def fold(text: str) -> str:
    """Make "Zähler", "ZÄHLER" and "Zaehler" the same."""
    return normalized("NFD", text.casefold()).replace("\N{COMBINING DIAERESIS}", "e")
