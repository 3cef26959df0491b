"""The step `replaces` of a 35004: naming the configuration that ends by its row."""

from collections.abc import Mapping
from typing import Any, Protocol

from ..market.processes import CONFIGURATION
from ..problems import Rule
from ..steps.given import Given, Parts


class TrackedRow(Protocol):
    """A `Tracked`. Building does not import tracking."""

    @property
    def _confirmed_as(self) -> tuple[str, str] | None: ...


def row_to_keep(row: Any) -> object:
    """A builder keeps only these few facts of a row. Anything else stays, for `build` to report."""
    if not hasattr(type(row), "_confirmed_as"):
        return row
    document, transaction = row._confirmed_as or (None, None)
    return Parts(
        pruefidentifikator=row.pruefidentifikator,
        stage=row.todo or row.outcome,
        sender=row.sender,
        receiver=row.receiver,
        location=row.location,
        document=document,
        transaction=transaction,
    )


def numbers_in_row(given: Given, ours: Mapping[str, str]) -> Given:
    """Return the row's facts in the step's place. `ours` has our partners and location."""
    row = given["row"].value
    if not isinstance(row, Parts):
        numbers = "Or name the two numbers, as in replaces(document=..., transaction=...)"
        if isinstance(row, Mapping):
            numbers = "For a dict with the two numbers, put ** before it"
        given.with_value(row).wrong_type(f"the Tracked of a confirmed configuration. {numbers}")
    elif given["document"] or given["transaction"]:
        given.error(Rule.ONE_OF, "has both a row and numbers. Pass only the row.")
    elif row.pruefidentifikator != CONFIGURATION.request:
        text = f"the row is that of a {row.pruefidentifikator}, which is no configuration."
        given.error(Rule.NOT_ALLOWED, f"{text} Pass the row of the {CONFIGURATION.request}.")
    elif row.stage != "confirmed":
        text = f"the row stands at {row.stage!r}, but only a confirmed configuration is replaced."
        given.error(Rule.NOT_ALLOWED, f"{text} Wait for that, or ask without replaces.")
    elif other := _differences(row, ours, given):
        given.error(Rule.NOT_ALLOWED, f"the row has {other}. Pass the row of this configuration.")
    elif not (row.document and row.transaction):
        text = "the row lacks the numbers of the MSB's confirmation, as one from before 0.6 does."
        cure = "Track again for a fresh row, or pass document= and transaction=."
        given.error(Rule.MISSING, f"{text} {cure}")
    return given.with_value(row if given.ok else Parts())


def _differences(row: Parts, ours: Mapping[str, str], given: Given) -> str:
    return ", and ".join(
        f"the {step} {theirs}, not {value}"
        for step, value in ours.items()
        if (theirs := getattr(row, step)) != value and given.steps.ok(step)
    )
