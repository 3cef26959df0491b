"""`reqote products`."""

import inspect
from collections.abc import Sequence
from typing import Any

import click

from ..catalogue import BUILDERS, REQUEST_TYPES
from ..composition.json_values import attributes
from ..market.identifiers import Role
from ..market.loose_search import telling_words
from ..market.products import Product, name_in_text, who_offers
from ..problems import InvalidRequest
from ..product_list import ROLES, both_kinds_of_hit, products
from . import options, output


@click.command("products")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@click.option(
    "--role",
    type=click.Choice(ROLES, case_sensitive=False),
    metavar="|".join(ROLES),
    help="List only what this market role can order.",
)
@click.option("--location", metavar="ID", help="List only what can be ordered at this location.")
@options.as_json
def list_products(
    words: Sequence[str], role: str | None, location: str | None, as_json: bool
) -> None:
    """List the product codes, or those that have every WORD, in English or German.

    With --role or --location, each comes with the call that orders it.

    \b
    Example:
      reqote products control box --role NB
    """
    filters: dict[str, Any] = {"role": role, "location": location}
    try:
        exact, loose = both_kinds_of_hit(" ".join(words), **filters)
    except InvalidRequest as error:
        raise click.BadParameter(error.problems[0].text, param_hint="--location") from None
    if as_json:
        output.as_json([_as_dict(product) for product in exact or loose])
    else:
        _show(exact, role, location)
        if exact and loose:
            output.result("")
            output.result("A looser search also finds:")
        _show(loose, role, location)
    if not (exact or loose):
        output.fail(_why_nothing(telling_words(" ".join(words)) or words, filters))


def _show(found: Sequence[Product], role: str | None, location: str | None) -> None:
    for product in found:
        output.result(f"{product.code}  {product.name} ({_terms(product)})")
        output.result(f"    {_description(product)}")
        if role or location:
            output.result(f"    {_call(product, role)}")


def _as_dict(product: Product) -> dict[str, object]:
    properties = "use_case", "step", "constant", "description"
    return attributes(product) | {name: getattr(product, name) for name in properties}


def _description(product: Product) -> str:
    text = f"{product.description} {who_offers(product)}".rstrip()
    return f"{name}: {text}" if (name := name_in_text(product)) else text


def _terms(product: Product) -> str:
    terms = [
        {True: "mandatory", False: "optional", None: None}[product.mandatory],
        f"chapter {', '.join(product.chapters)}",
        ", ".join(product.levels),
        product.roles and f"by {', '.join(product.roles)}",
        product.threshold_chapter and f"thresholds from {product.threshold_chapter}",
        product.unit and f"in {product.unit}",
        product.usable_from and f"from {product.usable_from}",
        not product.step and product.constant,  # a quantity has no call that would show it
    ]
    return "; ".join(str(term) for term in terms if term)


def _call(product: Product, role: str | None) -> str:
    """Return the builder and its step, with ... for each value that the user must add."""
    assert product.use_case and product.step  # a quantity cannot be ordered
    step = getattr(BUILDERS[REQUEST_TYPES[product.use_case]], product.step)
    required = [
        f"{each.name}=..."
        for each in inspect.signature(step).parameters.values()
        if each.kind is each.KEYWORD_ONLY and each.default is each.empty
    ]
    arguments = [product.constant, *required, product.threshold_chapter and "thresholds=..."]
    builder = f"{product.use_case}({_role_argument(product, role)})"
    return f"{builder}.{product.step}({', '.join(filter(None, arguments))})"


def _role_argument(product: Product, role: str | None) -> str:
    """The builder for an ESA has none."""
    possible = [each.value for each in Role if each in product.roles and role in (each, None)]
    if len(possible) > 1:
        return "role=..."
    return f'role="{possible[0]}"' if possible else ""


def _why_nothing(words: Sequence[str], filters: dict[str, Any]) -> str:
    """Name the word at which the hits run out."""
    given = " ".join(f"--{name} {value}" for name, value in filters.items() if value)
    nothing = f"No product for {given}" if given else "No product"
    for count, word in enumerate(words):
        if not (hits := _hits(word)):
            return f"No product in version {products.version} of the list has the word {word!r}."
        if given and not any(each.step for each in hits):
            advice = "Search for 'threshold' to get the products that can watch one."
            return f"Only quantities have the word {word!r}. {advice}"
        if not _hits(word, **filters):
            return f"{nothing} has the word {word!r}."
        if not _hits(" ".join(words[: count + 1]), **filters):
            return f"{nothing} has {word!r} together with {' '.join(words[:count])!r}."
    return f"{nothing} is in version {products.version} of the list."


def _hits(words: str, **filters: object) -> list[Product]:
    exact, loose = both_kinds_of_hit(words, **filters)
    return exact + loose
