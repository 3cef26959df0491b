"""Copy the descriptions of the products to where a program cannot look them up.

That is the docstrings in codes.py, which editors show on hover, and the tables in docs/products.md.
All else in those two files is written by hand, and stays.
"""

import re
import textwrap
from pathlib import Path

from reqote_builder import Product, codes, products
from reqote_builder.market.products import levels_to_order_at, name_in_text, who_offers

CODES = Path(codes.__file__)
PAGE = Path(__file__).parents[1] / "docs" / "products.md"

_MEMBER = re.compile(r'^(    \w+ = "([0-9]{13})"\n)(?:    """.*?"""\n)?', re.MULTILINE | re.DOTALL)
_TABLE = re.compile(r"^(<!-- chapters? ([0-9. ]+) -->\n)(?:\n(?:\|.*\n)+)?", re.MULTILINE)


def with_docstrings(source: str) -> str:
    return _MEMBER.sub(lambda member: member[1] + _docstring(products[member[2]]), source)


def with_tables(page: str) -> str:
    return _TABLE.sub(lambda mark: f"{mark[1]}\n{_table(mark[2].split())}", page)


def _docstring(product: Product) -> str:
    unit = f", in {product.unit}." if product.unit else ""
    english = f"{product.description}{unit} {who_offers(product)}"
    return f'    """{_wrapped(english)}\n\n    {_wrapped(product.name)}\n    """\n'


def _wrapped(text: str) -> str:
    return "\n    ".join(textwrap.wrap(text, 92, break_on_hyphens=False))


def _table(chapters: list[str]) -> str:
    rows = [_row(each) for each in products.search() if set(each.chapters) & set(chapters)]
    header = list(rows[0])
    if len({row.get("at a") for row in rows}) == 1:  # the text above the table says it once
        header = [column for column in header if column != "at a"]
    lines = [header, ["---"] * len(header), *([row[column] for column in header] for row in rows)]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def _row(product: Product) -> dict[str, str]:
    name = f"`{name_in_text(product) or product.step}`"
    if not product.step:
        unit = product.unit or ""
        return {"name": name, "quantity": product.description, "unit": unit, "code": product.code}
    row = {"name": name, "what you get": product.description}
    row["at a"] = ", ".join(levels_to_order_at(product))
    if product.mandatory is None:
        row["for an"] = ", ".join(role for role in product.roles if role != "MSB")
    else:
        row["an MSB"] = "must offer it" if product.mandatory else "may refuse it"
    return row | {"code": product.code}


if __name__ == "__main__":
    for path, update in ((CODES, with_docstrings), (PAGE, with_tables)):
        path.write_text(update(path.read_text("utf-8")), "utf-8", newline="\n")
