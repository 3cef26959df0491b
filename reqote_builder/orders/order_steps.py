"""The steps of an order while they are checked, with the quote's values as their defaults."""

from collections.abc import Mapping, Sequence
from datetime import datetime, time

from ..answers.answer import Answer, Quote
from ..composition.header import creation_time
from ..guides.editions import Edition, edition_at
from ..guides.fields import step_of
from ..market.times import POWER_DAY, german_day
from ..problems import Rule
from ..steps.given import Parts, Steps
from ..steps.ids import partner, power_partner
from ..steps.moments import checked_day
from ..steps.values import verbatim_text
from ..steps.wording import FOR_AN_ORDER


class OrderSteps(Steps):
    """The user's steps, and a step "quote" with the values that only the MSB can change.

    So a bad location in the quote is checked like any value, and reported as "quote.location".
    """

    def __init__(
        self, given: Mapping[str, object], answer: Answer, quote: Quote, editions: Sequence[Edition]
    ) -> None:
        start = quote.start or quote.earliest_start
        fixed = Parts(
            number=quote.number,
            sender=answer.sender or None,
            receiver=answer.receiver or None,
            location=quote.location,
            start=start,
        )
        defaults = {
            "start": start,
            "window": Parts(start=start, end=quote.end) if start or quote.end else None,
            "price_sheet": quote.price_sheet,
        }
        self._defaults = {s: value for s, value in defaults.items() if value and s not in given}
        super().__init__({**self._defaults, **given, "quote": fixed}, wording=FOR_AN_ORDER)
        self.answer, self.quote, self.edition = answer, quote, editions[-1]
        self.created_at = creation_time(self)
        self.edition = edition_at(editions, self.created_at)
        verbatim_text(self["quote"]["number"])  # the MSB finds its quote only by the exact number

    def error(self, rule: Rule, field: str, text: str, *, says_how_to_drop: bool = False) -> None:
        if rule is Rule.CHECK_DIGIT:
            return  # every ID comes from the quote, and the MSB knows it in that form
        if field.startswith("quote."):
            text = f"is wrong in the quote, so ask the MSB to correct it. {text}"
        elif (step := step_of(field)) in self._defaults:
            text += f" It comes from the quote, and {step}(...) replaces it."
        super().error(rule, field, text, says_how_to_drop=says_how_to_drop)

    def missing(self, field: str, reason: str) -> None:
        if field.startswith("quote."):
            text = f"is missing in the quote, so ask the MSB to correct it. {reason}"
            super().error(Rule.MISSING, field, text.strip())
        else:
            super().missing(field, reason)

    def advice_to_add(self, *fields: str) -> str:
        is_from_quote = step_of(fields[0]) in self._defaults
        return "" if is_from_quote else super().advice_to_add(*fields)

    def partners(self, power_only: str = "") -> tuple[str, str]:
        """Return our ID and the MSB's. `power_only` is the condition that rules out gas."""
        ours, theirs = (
            power_partner(given, power_only) if power_only else partner(given)
            for given in (self["quote"]["receiver"], self["quote"]["sender"])
        )
        return ours, theirs

    def start(self, hour: time = POWER_DAY, condition: str = "[UB1]") -> datetime:
        start = checked_day(self["start"], hour, condition)
        self.advise_start("start", start)
        return start

    def advise_start(self, field: str, start: datetime) -> None:
        earliest = self.quote.earliest_start or self.quote.start
        if earliest and start < earliest and self.ok(field):
            advice = f"is before {german_day(earliest)}, which the quote names as its start."
            self.warn(Rule.MISMATCH, field, f"{german_day(start)} {advice} The MSB can refuse it.")
