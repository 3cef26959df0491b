"""How advice is worded for each way of giving a request."""

from typing import Literal, NamedTuple


class Wording(NamedTuple):
    """A builder's user is told to "Add start(...)", and a dict's to "Add the key 'start'".

    Each text is a template for `str.format`. Those for a builder, below, serve as examples.
    """

    source: Literal["builder", "dict", "table", "file"]
    step: str
    """How to name a step."""
    part: str
    """How to name a part of a step."""
    use_case: str
    add: str
    add_part: str
    """`holder` is the step or the class that has the part."""
    drop: str
    drop_part: str
    drop_one: str
    """Dropping one of two steps that exclude each other."""
    day: str
    """How to write a day."""
    parts: str
    """What to pass for a value that has parts."""
    search: str
    """Where to find a product."""
    waive: str = "waive {!r}"
    subject: str = "request"
    respell: str = "To get one that fits, pass it through respell(). "
    """What stands before a spelling that is offered."""

    def on_the_command_line(self) -> "Wording":
        return self._replace(waive="pass --waive {}", respell="")


FOR_A_BUILDER = Wording(
    source="builder",
    step="{}(...)",
    part="{part}=",
    use_case="{}(...)",
    add="Add {}.",
    add_part="Pass it to {holder}().",
    drop="Take it back with without({step!r}).",
    drop_part="Take the step back with without({step!r}), and give it again without this part.",
    drop_one="Take one back with without({!r}) or without({!r}).",
    day="date({0.year}, {0.month}, {0.day})",
    parts="{}(...)",
    search="with products.search()",
)
FOR_AN_ORDER = FOR_A_BUILDER._replace(subject="order")
FOR_A_DICT = Wording(
    source="dict",
    step="{!r}",
    part="'{step}.{part}'",
    use_case="the use case {!r}",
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
    source="table",
    add="Give {} in a column or in the template.",
    add_part="Give it in a column or in the template.",
)
FOR_A_FILE = FOR_A_DICT._replace(source="file", add="Add the segments for {}.", add_part="Add it.")
