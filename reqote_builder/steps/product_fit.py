"""Which products a position takes, and what to do with one that does not fit."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ..market.identifiers import TRANCHE, IdType
from ..market.products import (
    Product,
    chapters,
    expiry_of,
    levels_to_order_at,
    name_in_text,
    product_named,
    products_by_code,
    products_that_watch,
)
from ..problems import closest, either
from .given import Steps
from .native import native

_FEW_NAMES = 6


class Allowed(NamedTuple):
    """The products that a position takes. Without levels or a role, any will do."""

    chapters: tuple[str, ...]
    condition: str
    levels: tuple[IdType, ...] = ()
    role: str | None = None

    @property
    def use_case(self) -> str | None:
        """None if the position is that of a threshold."""
        return chapters()[self.chapters[0]].use_case


@cache
def fitting_codes(allowed: Allowed) -> frozenset[str]:
    listed = products_by_code().values()
    return frozenset(product.code for product in listed if not misfit(product, allowed))


def misfit(product: Product, allowed: Allowed) -> str | None:
    """Return the words that say why the product does not fit, or None if it does."""
    if set(allowed.chapters).isdisjoint(product.chapters):
        chapter = product.chapters[0]
        return (
            f"stands in chapter {chapter} ({chapters()[chapter].holds}), "
            f"but here it must come from chapter {either(allowed.chapters)}"
        )
    if not _fits_role(product, allowed):
        return f"can be ordered by an {either(product.roles)}, not by an {allowed.role}"
    if not _fits_location(product, allowed):
        return f"is for a {either(levels_to_order_at(product))}, not for a {allowed.levels[0]}"
    return None


def empty_chapter(allowed: Allowed) -> str:
    if fitting_codes(Allowed(allowed.chapters, "")):
        return ""
    return f"Chapter {either(allowed.chapters)} is empty at present, so ask the MSB for a code"


def name_to_give(product: Product, steps: Steps) -> str:
    """A program has the constant, a dict or a table the bare name, and a file only the digits."""
    if steps.from_file or not product.constant:
        return product.code
    name = product.constant if steps.wording.source == "builder" else name_in_text(product)
    return f"{name} ({product.code})"


def may_be_a_name(text: str, steps: Steps) -> bool:
    """A code starts with a digit, and an EDIFACT file has nothing but codes."""
    return not steps.from_file and text.lstrip()[:1].isalpha()


def code_for(value: object, steps: Steps) -> str | None:
    """Return the digits for a `Product`, or for a name as text."""
    if isinstance(value, str) and may_be_a_name(value, steps):
        value = product_named(value, steps.use_case)
    return value.code if isinstance(value, Product) else None


def advise_on_unknown_name(text: str, allowed: Allowed, steps: Steps) -> str:
    """Offer the nearest name that fits, or all of them if they are few."""
    fitting = (products_by_code()[code] for code in sorted(fitting_codes(allowed)))
    names = [name for each in fitting if (name := name_in_text(each)) and not expiry_of(each)]
    if meant := closest(text.rpartition(".")[2], [name.lower() for name in names]):
        return f"Did you mean {meant.upper()!r}? Find others {steps.wording.search}."
    if 0 < len(names) <= _FEW_NAMES:
        return f"Use {either(names)}."
    if advice := empty_chapter(allowed):
        return f"{advice}."
    return f"Pass a name or a code of 13 digits, which you find {steps.wording.search}."


def advise_on_misfit(product: Product, allowed: Allowed, steps: Steps) -> str:
    """Say how to get what the product stands for. The sentence lacks its full stop."""
    if not allowed.use_case:
        return _advise_on_quantity(product, allowed, steps)
    if not product.step:
        return (
            "It is a quantity, so it goes into the position of a threshold. "
            f"Order {_threshold_product(product, allowed, steps)} here"
        )
    # The same values can have one code for an ESA and another for an NB or LF, and the same
    # control box one for each kind of location.
    namesakes = (each for each in products_by_code().values() if each.name == product.name)
    usable = [e for e in namesakes if e.use_case == allowed.use_case and _fits_role(e, allowed)]
    if not usable:
        return _advise_on_foreign(product, allowed, steps)
    best = max(usable, key=lambda each: (_fits_location(each, allowed), each == product))
    advice = []
    is_other_step = set(allowed.chapters).isdisjoint(best.chapters)
    if is_other_step or best != product:
        what = "it" if best == product else f"{name_to_give(best, steps)}, which has the same name,"
        step = steps.wording.step.format(best.step)
        advice.append(f"Order {what} {f'with {step}' if is_other_step else 'instead'}")
    if not _fits_location(best, allowed):
        advice.append(_advise_on_location(best, steps))
    return ". ".join(advice)


def _fits_role(product: Product, allowed: Allowed) -> bool:
    return not allowed.role or allowed.role in product.roles


def _fits_location(product: Product, allowed: Allowed) -> bool:
    levels = levels_to_order_at(product)
    return not allowed.levels or any(level.name in levels for level in allowed.levels)


def _advise_on_foreign(product: Product, allowed: Allowed, steps: Steps) -> str:
    """The product belongs to another use case, or to another role."""
    who = f"Only an {either(product.roles)} can ask for it"
    otherwise = empty_chapter(allowed) or f"Find another {steps.wording.search}"
    if product.use_case == allowed.use_case:
        return f"{who}. {otherwise}"
    use_case = steps.wording.use_case.format(product.use_case)
    call = f"with {use_case} and {steps.wording.step.format(product.step)}"
    if allowed.role in product.roles:
        return f"Order it in another request, {call}"
    return f"{who}, {call}. {otherwise}"


def _advise_on_location(product: Product, steps: Steps) -> str:
    levels = levels_to_order_at(product)
    step = steps.wording.step.format("tranche" if levels == (TRANCHE.name,) else "location")
    location = f"the ID of a {either(levels)} to {step}"
    if steps.named_codes is None:  # a request can have thousands of products that do not fit
        steps.named_codes = set(_codes_in(steps))
    named = (products_by_code()[code] for code in steps.named_codes)
    others = (each for each in named if each.name != product.name)
    if any(set(levels).isdisjoint(levels_to_order_at(each)) for each in others):
        two = "No location can have all these products, so send two requests."
        return f"{two} For this one, pass {location}"
    return f"Pass {location}, find a product for this location {steps.wording.search}"


def _codes_in(steps: Steps) -> Iterator[str]:
    """Yield the codes of the listed products that the request's steps name."""
    for step in {chapter.step for chapter in chapters().values() if chapter.step}:
        given = steps[step].value
        for item in given if isinstance(given, list | tuple) else [given]:
            value = native(getattr(native(item), "product", item))
            code = code_for(value, steps) or value
            if isinstance(code, str) and (product := products_by_code().get("".join(code.split()))):
                yield product.code


def _advise_on_quantity(given: Product, allowed: Allowed, steps: Steps) -> str:
    """A threshold has a code that its product cannot watch."""
    find = f"a quantity of chapter {either(allowed.chapters)} {steps.wording.search}"
    if given.step:
        return f"It is a product. Find {find}"
    watching = products_that_watch(given)
    cures = [f"{name_to_give(each, steps)} as an {either(each.roles)}" for each in watching]
    return f"To watch it, order {either(cures)}. Otherwise find {find}"


def _threshold_product(quantity: Product, allowed: Allowed, steps: Steps) -> str:
    """Name a product that fits here and can watch the quantity."""
    for product in products_that_watch(quantity):
        if not misfit(product, allowed):
            return name_to_give(product, steps)
    return "a product"
