"""Cells that are filled, but ask for nothing.

In a spreadsheet, a filled cell alone adds a step. Most columns refuse a dash for "none", since it
is no ID and no day. But those here take free text, so a dash would ask for a curve named "-".
"""

from collections.abc import Iterator

from ..dict_form.products import OPTIONAL_PRODUCTS
from ..guides.fields import step_of
from ..problems import Problem, Rule, short_repr
from ..use_cases.configuration_positions import ONLY_PRODUCTS
from .cells import FLAGS, CellText
from .rows import value_of

_FREE_TEXTS = [
    *((step_of(path), "definition") for path in OPTIONAL_PRODUCTS),
    ("replaces", "document"),
    ("replaces", "transaction"),
    ("msb_change", "transaction"),
]
_PLACEHOLDERS = ("n/a", "nan", "no", "nein", "yes", "ja")
# These could be real codes. A formula gives 0 for an empty cell.
_DOUBTFUL = (
    *("0", "0,0", "0.0", "na", "ka", "k.a.", "nv", "n.v.", "tbd"),
    *(flag for flag in FLAGS if len(flag) == 1),
)


def find_placeholders(data: object) -> Iterator[Problem]:
    """Yield a problem for each placeholder in a row that its templates have filled."""
    for step, part in _FREE_TEXTS:
        parts = _parts_of(data, step)
        text = parts.get(part)
        if not isinstance(text, CellText):
            continue
        has_product = part == "definition" and parts.get("product") is not None
        if problem := _judge(text, step, part, has_product=has_product):
            yield problem


def without_lone_no(data: object) -> object:
    """Drop the step gateway_values from a row that has nothing of it but a no for self_service.

    A clerk answers that question in every row, also where no smart meter gateway is concerned.
    """
    if isinstance(data, dict) and _parts_of(data, "gateway_values") == {"self_service": False}:
        return {step: value for step, value in data.items() if step != "gateway_values"}
    return data


def _judge(text: str, step: str, part: str, *, has_product: bool) -> Problem | None:
    field, word = f"{step}.{part}", text.lower()
    counts = f"but any filled cell here asks for {step}"
    is_placeholder = f"{short_repr(text)} is a placeholder, {counts}. Empty the cell"
    if not any(character.isalnum() for character in text):
        its_product = f", and {step}.product too" if has_product else ""
        return Problem.error(Rule.CELL, field, f"{is_placeholder}{its_product}.")
    if has_product:
        return None  # who names the product wants the step, whatever its definition is called

    if_meant = ""
    if part == "definition":
        if_meant = f" If it is your code, give {ONLY_PRODUCTS[step]} as {step}.product too."
    if word in _PLACEHOLDERS or (word == "0" and step == "replaces"):
        return Problem.error(Rule.CELL, field, f"{is_placeholder}.{if_meant}")
    if word in _DOUBTFUL:
        doubt = f"{short_repr(text)} may be a placeholder, {counts}. If it is one, empty the cell."
        return Problem.warning(Rule.CELL, field, doubt + if_meant)
    return None


def _parts_of(data: object, step: str) -> dict[str, object]:
    parts = value_of(data, step)
    return parts if isinstance(parts, dict) else {}
