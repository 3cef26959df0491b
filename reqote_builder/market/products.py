"""The BDEW's list of product codes."""

import unicodedata
from collections.abc import Iterator, Mapping
from datetime import date
from functools import cache
from typing import Any, SupportsIndex

from attrs import evolve, frozen


@frozen(kw_only=True)
class Product:
    """A product that can be ordered, or a position that a threshold can watch.

    Attributes:
        code: Its 13 digits.
        name: The BDEW's German name.
        chapters: Where the code list has it. Only threshold positions stand in several chapters.
        levels: The kinds of location that it is for.
        roles: The market roles that may order it.
        threshold_chapter: The chapter from which it needs thresholds, if it takes any.
        unit: The unit of the thresholds, for a threshold position.
        mandatory: Whether every MSB must offer it to an ESA. An MSB may refuse an optional product.
        usable_from: The day from which the code exists.
    """

    code: str
    name: str
    chapters: tuple[str, ...]
    levels: tuple[str, ...] = ()
    roles: tuple[str, ...] = ()
    threshold_chapter: str | None = None
    unit: str | None = None
    mandatory: bool | None = None
    usable_from: date | None = None


class ProductList(Mapping[str, Product]):
    """The products by code. Blanks in a code do not matter.

    `version` and `source` say which of the BDEW's lists this is.
    """

    @property
    def version(self) -> str:
        return str(_data()["version"])

    @property
    def source(self) -> str:
        return str(_data()["source"])

    @property
    def chapters(self) -> dict[str, str]:
        """What each chapter holds, by its number."""
        return {chapter["number"]: chapter["holds"] for chapter in _data()["chapter"]}

    def search(self, words: str) -> list[Product]:
        """Return the products that have each word in their code, name, level or chapter.

        Everyday words such as "smart meter" count too. Of two with the same name, the mandatory
        one comes first.
        """
        wanted = _fold(str(words)).split()
        found = [each for each in self.values() if all(word in self._text(each) for word in wanted)]
        names = [product.name for product in found]
        return sorted(found, key=lambda each: (names.index(each.name), not each.mandatory))

    def _text(self, product: Product) -> str:
        topics = [f"{number} {self.chapters[number]}" for number in product.chapters]
        everyday = [
            words for term, words in _data()["everyday_words"].items() if term in product.name
        ]
        return _fold(" ".join([product.code, product.name, *product.levels, *topics, *everyday]))

    def __getitem__(self, code: str | SupportsIndex) -> Product:
        return _by_code()["".join(str(code).split())]

    def __iter__(self) -> Iterator[str]:
        return iter(_by_code())

    def __len__(self) -> int:
        return len(_by_code())

    def __repr__(self) -> str:
        return f"<{len(self)} products, version {self.version}>"


def mandatory_equivalent(code: str) -> str | None:
    """Return the mandatory product that has the same values as an optional one, if there is one."""
    equivalents: dict[str, str] = _data()["mandatory_equivalents"]
    return equivalents.get(code)


@cache
def _data() -> dict[str, Any]:
    import tomllib
    from importlib.resources import files

    return tomllib.loads(files(__package__).joinpath("products.toml").read_text("utf-8"))


@cache
def _by_code() -> Mapping[str, Product]:
    """Return the products by their exact codes. The list is read on first use."""
    found: dict[str, Product] = {}
    for chapter in _data()["chapter"]:
        for group in chapter.get("group", ()):
            for code, name in group["names"].items():
                product = found.get(code) or Product(
                    code=code,
                    name=name,
                    chapters=(),
                    levels=tuple(group.get("levels", ())),
                    roles=tuple(group.get("roles", ())),
                    threshold_chapter=group.get("thresholds"),
                    unit=group.get("unit"),
                    mandatory=group.get("mandatory"),
                    usable_from=group.get("usable_from"),
                )
                found[code] = evolve(product, chapters=(*product.chapters, chapter["number"]))
    return found


def _fold(text: str) -> str:
    """Make "Zähler", "ZÄHLER" and "Zaehler" the same."""
    return unicodedata.normalize("NFD", text.casefold()).replace("\N{COMBINING DIAERESIS}", "e")


products = ProductList()
