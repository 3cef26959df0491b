"""How advice is worded for each way of giving a request."""

from typing import NamedTuple


class Wording(NamedTuple):
    """Each is a template for `str.format`."""

    step: str
    """A step to add."""
    part: str
    """A part of a step."""
    add: str
    """Adding one or more steps."""
    add_part: str
    drop: str
    drop_part: str
    drop_one: str
    day: str
    parts: str
    """A value that has parts."""
    search: str
    """Where to find a product."""
    subject: str = "request"


FOR_A_BUILDER = Wording(
    step="{}(...)",
    part="{part}=",
    add="Add {}.",
    add_part="Pass it to {step}().",
    drop="Take it back with without({step!r}).",
    drop_part="Take the step back with without({step!r}), and give it again without this part.",
    drop_one="Take one back with without({!r}) or without({!r}).",
    day="date({0.year}, {0.month}, {0.day})",
    parts="{}(...)",
    search="with products.search()",
)
FOR_AN_ORDER = FOR_A_BUILDER._replace(subject="order")
FOR_A_DICT = Wording(
    step="{!r}",
    part="'{step}.{part}'",
    add="Add the key {}.",
    add_part="Add this key.",
    drop="Leave it out.",
    drop_part="Leave it out.",
    drop_one="Leave one out.",
    day="{0:%Y-%m-%d}",
    parts="an object with a key for each part",
    search="with `reqote products`",
)
FOR_A_TABLE = FOR_A_DICT._replace(
    add="Give {} in a column or in the template.",
    add_part="Give it in a column or in the template.",
)
FOR_A_FILE = FOR_A_DICT._replace(add="Add the segments for {}.", add_part="Add it.")
