"""The loose search for products, which forgives how people spell a wish.

Both the wish and a product's text are cut into pieces, each a number or a run of letters. A typed
word matches from the start of a piece and may run on over the next ones. So "smartmeter" finds
"smart meter", but "active" does not find "reactive".
"""

import re
from collections.abc import Iterator, Mapping
from functools import cache

from .products import Product, data_file, products_by_code
from .search import everyday_words, fold, text_of

# Digits with marks between them stay one number, as in chapter 4.6.1, 1/4 hour or 09:30.
_NUMBER = "[0-9]+(?:[./:][0-9]+)*"
_PIECE = re.compile(rf"{_NUMBER}|[^\W\d_]+")
_WORD = re.compile(rf"(?:{_NUMBER}|[^\W\d_])+")
_PLURAL_ENDINGS = ("s", "es", "e", "en", "n")
_SHORTEST_START = 3  # anything shorter, such as "PV", must be a whole piece
_SHORTEST_PART = 4  # of a German compound
_LONGEST_WISH = 200  # characters. A longer text is no wish, and would take long


def loose_hits(search: str) -> set[Product]:
    if len(search) > _LONGEST_WISH:
        return set()
    words = _WORD.findall(_plain(" ".join(telling_words(search))))
    if not words:
        return set()
    # hits[n] has the products that match the first n words.
    hits = [set(products_by_code().values())]
    for count, word in enumerate(words):
        by_itself = hits[count] & (_with_word(word) or _with_both_parts(word))
        # Two words may be one, as in "wall box". Then they go on from the hits before both.
        may_be_one = count and hits[count - 1] and not _are_numbers(words[count - 1], word)
        joined = hits[count - 1] & _with_word(words[count - 1] + word) if may_be_one else set()
        hits.append(by_itself | joined)
    return hits[-1]


def _are_numbers(previous: str, word: str) -> bool:
    """Joined, "1 5" would be 15."""
    return previous[-1].isdigit() and word[0].isdigit()


def telling_words(search: str) -> list[str]:
    """Leave out words such as "the" and "eines"."""
    fillers = fold(data_file("search_words")["fillers"]).split()
    return [word for word in search.split() if fold(word) not in fillers]


def _with_word(word: str) -> set[Product]:
    forms = list(_singulars(word))
    pattern = re.compile("|".join(map(_pattern, forms)))
    # German puts the main word last, so "Leistung" must find "Wirkleistung".
    parts = [form for form in forms if form.isalpha() and len(form) >= _SHORTEST_PART]
    return {
        product
        for product, (pieces, german_name) in _texts().items()
        if pattern.search(pieces) or any(part in german_name for part in parts)
    }


def _with_both_parts(word: str) -> set[Product]:
    """A compound that no product has may still be there in two words: Verbrauchs-Lastgang."""
    cuts = range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1) if word.isalpha() else ()
    return {each for cut in cuts for each in _with_word(word[:cut]) & _with_word(word[cut:])}


def _singulars(word: str) -> Iterator[str]:
    """Yield the word, and all that it may be the plural of."""
    yield word
    for ending in _PLURAL_ENDINGS:
        if word.endswith(ending) and len(word) - len(ending) >= _SHORTEST_START:
            yield word.removesuffix(ending)
    if word.endswith("ies"):
        yield f"{word.removesuffix('ies')}y"


def _pattern(word: str) -> str:
    """Allow a blank between any two letters, and take a number only whole."""
    units = re.findall(f"{_NUMBER}|.", word)
    patterns = (rf"(?<!\S){re.escape(e)}(?!\S)" if e[0].isdigit() else e for e in units)
    end = r"(?!\S)" if len(word) < _SHORTEST_START else ""
    return rf"(?<!\S){' ?'.join(patterns)}{end}"


@cache
def _texts() -> Mapping[Product, tuple[str, str]]:
    """Return each product's pieces, with a blank between each two, and its German name."""
    return {each: (_pieces_of(each), _plain(each.name)) for each in products_by_code().values()}


def _pieces_of(product: Product) -> str:
    text = " ".join([text_of(product), product.description, *everyday_words(product, "loose")])
    return " ".join(_PIECE.findall(_plain(text)))


def _plain(text: str) -> str:
    """Drop the umlauts, since a plural may have gained one: Lastgang, Lastgänge."""
    return re.sub("(?<=[aou])e", "", fold(text))
