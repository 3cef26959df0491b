"""The summary as a table of 80 columns: a key, its values, and the rows that have each."""

import textwrap
from collections.abc import Mapping, Sequence

from ...edifact.charset import printable
from ...market.products import Product
from .. import output
from .facts import Key, product_name, steps_of
from .highlights import NOT_GIVEN, Highlight, Selection, highlights
from .summary import Block, Rows, Tally

_PURPOSES = {
    "device_takeover": "a takeover of devices (35001)",
    "msb_billing": "billing (35002)",
    "esa_values": "values (35003)",
    "configuration": "a configuration (35004)",
    "technology_change": "other technology (35005)",
}
_WIDTH, _GAP = 80, "  "
# Where the values start: beside their key or, if one is too long for that, below it.
_BESIDE, _BELOW = 23, 6
_END_OF_VALUES = 56  # room for the ID of a Messlokation
_LONGEST_VALUE = 200
_RARE = 10  # a value is coloured if another one has this many times its rows


def print_blocks(blocks: Mapping[str, Block]) -> None:
    for use_case, block in blocks.items():
        requests = f"{block.rows.count:,} request{'' if block.rows.count == 1 else 's'}"
        purpose = _PURPOSES.get(use_case, use_case)
        is_one_of_several = len(blocks) > 1 and block.rows.are_all_named
        where = f", in {_in_words(block.rows)}" if is_one_of_several else ""
        output.result(f"{requests} for {purpose}{where}")
        table = _Table(block)
        for step in steps_of(use_case):
            table.print_step(step)
        output.result("")


class _Table:
    def __init__(self, block: Block) -> None:
        self._block = block
        self._described: set[Product] = set()

    def print_step(self, step: str) -> None:
        """Print a step and below it its parts, as far as any row has them."""
        whole, tallies = Key(step), self._block.tallies
        given = [key for key, tally in tallies.items() if key.step == step and tally.values]
        if given:
            self._print_key(f"  {step}", highlights(whole, tallies.get(whole) or Tally()))
        for key in given:
            if key != whole:
                self._print_key(f"    {key.part}", highlights(key, tallies[key]))

    def _print_key(self, label: str, selection: Selection) -> None:
        heading, shown, left_out = selection
        is_alone = len(shown) == 1 and not heading and shown[0].value != NOT_GIVEN
        pairs = [(_shortened(e.value.text), self._rows(e, is_alone=is_alone)) for e in shown]
        is_beside = len(label) < _BESIDE and all(
            _BESIDE + len(text) + len(rows and _GAP + rows) <= _WIDTH for text, rows in pairs
        )
        if heading or not (shown and is_beside):
            output.result(f"{label:<{_BESIDE - 1}} {heading}".rstrip())
            label = ""
        indent = _BESIDE if is_beside else _BELOW
        commonest = max((each.rows.count for each in shown), default=0)
        for highlight, (text, rows) in zip(shown, pairs, strict=True):
            colour = "yellow" if highlight.rows.count * _RARE <= commonest else None
            for line in _value_lines(label.ljust(indent), text, rows):
                output.result(line, colour)
            self._describe(highlight.value.products, indent + 2)
            label = ""
        if left_out:
            output.result(" " * indent + left_out)

    def _rows(self, highlight: Highlight, *, is_alone: bool) -> str:
        """Name no rows if all have the value, or if many have it and none has another."""
        rows = highlight.rows
        if highlight.is_repeated:
            return f"repeated in {_in_words(rows)}"
        is_usual = rows.count == self._block.rows.count or (is_alone and not rows.are_all_named)
        return "" if is_usual else _in_words(rows)

    def _describe(self, products: Sequence[Product], indent: int) -> None:
        for product in products:
            if product not in self._described:
                self._described.add(product)
                name = f"{product_name(product)}: " if len(products) > 1 else ""
                for line in _wrap(name + product.description, _WIDTH - indent):
                    output.result(" " * indent + line)


def _value_lines(start: str, text: str, rows: str) -> list[str]:
    """The rows stand on the first line, in their column if the value leaves room for that."""
    rows = rows and _GAP + rows
    first, *more = _wrap(text, _WIDTH - len(start) - len(rows)) or [text]
    column = min(_END_OF_VALUES, _WIDTH - len(rows))
    return [((start + first).ljust(column) + rows).rstrip(), *(" " * len(start) + e for e in more)]


def _shortened(text: str) -> str:
    return printable(text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]}...")


def _wrap(text: str, width: int) -> list[str]:
    """A name or a link stays in one piece, so that it can be searched for."""
    return textwrap.wrap(text, width, break_on_hyphens=False, break_long_words=False)


def _in_words(rows: Rows) -> str:
    if not rows.are_all_named:
        return f"{rows.count:,} rows, such as row {rows.first[0]}"
    return f"{'row' if rows.count == 1 else 'rows'} {', '.join(map(str, rows.first))}"
