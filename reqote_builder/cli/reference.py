"""`reqote products` and `reqote schema`: what can be ordered, and how to say it."""

from collections.abc import Sequence

import click

from ..building.json_values import attributes
from ..catalogue import REQUEST_TYPES
from ..dict_form.schema import json_schema
from ..market.products import Product, products
from ..tables.columns import headers_of
from . import options, output


@click.command("products")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@options.as_json
def list_products(words: Sequence[str], as_json: bool) -> None:
    """List the product codes, or those that have every WORD.

    \b
    Example:
      reqote products control box
    """
    found = products.search(" ".join(words))
    if as_json:
        output.as_json([attributes(product) for product in found])
    else:
        for product in found:
            output.result(f"{product.code}  {product.name} ({_terms(product)})")
    if not found:
        output.fail(f"No product in version {products.version} of the list has these words.")


def _terms(product: Product) -> str:
    terms = [
        {True: "mandatory", False: "optional", None: None}[product.mandatory],
        f"chapter {', '.join(product.chapters)}",
        ", ".join(product.levels),
        product.roles and f"by {', '.join(product.roles)}",
        product.threshold_chapter and f"thresholds from {product.threshold_chapter}",
        product.unit and f"in {product.unit}",
        product.usable_from and f"from {product.usable_from}",
    ]
    return "; ".join(str(term) for term in terms if term)


@click.command()
@click.option(
    "--columns",
    "use_case",
    type=click.Choice(list(REQUEST_TYPES)),
    help="List the spreadsheet columns of this use case instead.",
)
def schema(use_case: str | None) -> None:
    """Print the JSON Schema of a request.

    \b
    Example:
      reqote schema > request.schema.json
    """
    if use_case is None:
        output.as_json(json_schema())
        return
    for header in headers_of(REQUEST_TYPES[use_case]):
        output.result(header)
