"""The BDEW's list of product codes."""

from collections.abc import Mapping, Sequence
from datetime import date
from functools import cache
from typing import Any, NamedTuple

from attrs import evolve, frozen

from ..pickles import OpensOldPickles
from .identifiers import MELO


class Chapter(NamedTuple):
    holds: str
    use_case: str | None = None
    step: str | None = None
    """The step that orders its products. A chapter of quantities has none."""


@frozen(kw_only=True, getstate_setstate=False)
class Product(OpensOldPickles):
    """A product that can be ordered, or a quantity that a threshold can watch.

    Attributes:
        code: Its 13 digits.
        name: The BDEW's German name.
        chapters: Where the code list has it. Only quantities stand in several chapters.
        levels: The kinds of location that it is for.
        roles: The market roles that may order it.
        threshold_chapter: The chapter from which it needs thresholds, if it takes any.
        unit: The unit of the thresholds, for a quantity.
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

    # These are looked up, so that a product from an older pickle has them too.

    @property
    def description(self) -> str:
        """What you get and how often, in English. For a quantity, its English name."""
        text: str = data_file("descriptions").get(name_in_text(self) or self.step or "", self.name)
        day = expiry_of(self)
        return f"{text.removesuffix('.')} (expired on {day})." if day else text

    @property
    def use_case(self) -> str | None:
        """The builder that orders it, such as "configuration". None for a quantity."""
        return self._chapter.use_case

    @property
    def step(self) -> str | None:
        """The step that orders it, such as "gateway_values". None for a quantity."""
        return self._chapter.step

    @property
    def constant(self) -> str | None:
        """Its name in a program, such as "codes.Quantity.FREQUENCY". None for a step's default."""
        return _constants().get(self.code)

    @property
    def _chapter(self) -> Chapter:
        known = (chapters()[number] for number in self.chapters if number in chapters())
        return next(known, Chapter(""))


def name_in_text(product: Product) -> str:
    """Return its name without the enum, such as "SMART_METER", or "" for a step's default."""
    return (product.constant or "").rpartition(".")[2]


def product_named(text: str, use_case: str = "") -> Product | None:
    """Look up "NAME", "Enum.NAME" or "codes.Enum.NAME", in any letter case.

    Some bare names stand for one product of an ESA, and for another of an NB or LF.
    """
    named = _products_by_name().get(text.strip().lower(), ())
    is_esa = use_case == "esa_values"
    return max(named, key=lambda each: ("ESA" in each.roles) == is_esa, default=None)


def expiry_of(product: Product) -> date | None:
    """Return the first day on which it can no longer be had, if there is one."""
    days: dict[str, date] = list_data()["expired"]
    return days.get(product.code)


def who_offers(product: Product) -> str:
    """Say whether an MSB may refuse it. The list tells that only for the products of an ESA."""
    if product.mandatory is None:
        return ""
    return "Every MSB must offer it." if product.mandatory else "An MSB may refuse it."


def levels_to_order_at(product: Product) -> tuple[str, ...]:
    """Return the kinds of location at which a request can have the product.

    The list has the CLS products at a Steuerbare Ressource, but the handbook allows values from
    the smart meter gateway only at a Messlokation. The handbook wins.
    """
    return (MELO.name,) if product.step == "gateway_values" else product.levels


def products_that_watch(*quantities: Product) -> list[Product]:
    """Return the products that take a threshold for each of these quantities."""
    return [
        product
        for product in products_by_code().values()
        if all(product.threshold_chapter in each.chapters for each in quantities)
    ]


def mandatory_equivalent(code: str) -> str | None:
    """Return the mandatory product that has the same values as an optional one, if there is one."""
    equivalents: dict[str, str] = list_data()["mandatory_equivalents"]
    return equivalents.get(code)


def list_data() -> dict[str, Any]:
    return data_file("products")


@cache
def data_file(name: str) -> dict[str, Any]:
    """Read a TOML file of this package on first use. To build, only the list itself is needed."""
    import tomllib
    from importlib.resources import files

    return tomllib.loads(files(__package__).joinpath(f"{name}.toml").read_text("utf-8"))


@cache
def chapters() -> Mapping[str, Chapter]:
    return {
        each["number"]: Chapter(each["holds"], each.get("use_case"), each.get("step"))
        for each in list_data()["chapter"]
    }


@cache
def products_by_code() -> Mapping[str, Product]:
    found: dict[str, Product] = {}
    for chapter in list_data()["chapter"]:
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


@cache
def dated_codes() -> frozenset[str]:
    """Return the codes that have a first or a last day."""
    return frozenset(e.code for e in products_by_code().values() if e.usable_from or expiry_of(e))


@cache
def _constants() -> Mapping[str, str]:
    from .. import codes  # a script that passes digits need not load it

    enums = (getattr(codes, name) for name in codes.__all__)
    return {each.value: f"codes.{enum.__name__}.{each.name}" for enum in enums for each in enum}


@cache
def _products_by_name() -> Mapping[str, Sequence[Product]]:
    found: dict[str, list[Product]] = {}
    for product in products_by_code().values():
        if constant := product.constant:
            for name in (constant, constant.removeprefix("codes."), name_in_text(product)):
                found.setdefault(name.lower(), []).append(product)
    return found
