"""`accept`, `decline` and their steps."""

from typing import Literal, Self

from ..answers.answer import Answer
from ..builder import CommonSteps
from ..problems import InvalidRequest, Problem, errors_in
from ..steps.given import Parts, Steps, shown_by_name
from ..steps.ids import IdLike
from ..steps.links import UrlLike
from ..steps.moments import When
from ..steps.native import Secret
from ..tracking.results import Tracked
from .composing import compose_order
from .order import Order
from .recipes import COMMON_STEPS, OWN_STEPS


class OrderBuilder(CommonSteps):
    """The steps of an order or a decline. Get one from `accept` or `decline`.

    The quote gives all that it has. Beyond that, a 17001 needs `contact` and a 17007 `delivery`.
    Each step returns a new builder and never raises. `build()` reports everything at once.
    For a `Tracked`, the default references are not random: see `accept`.
    """

    def __init__(self, quoted: object, steps: dict[str, object]) -> None:
        self._quoted = quoted
        self._steps = steps

    def interchange_reference(self, text: str) -> Self:
        """The reference of the order's file; see `accept` for the default (UNB, UNZ)."""
        return self._with("interchange_reference", text)

    def devices(self, *numbers: IdLike) -> Self:
        """17001: add positions of the quote to take; by default all on offer (LIN, RFF+Z03)."""
        return self._with_more("devices", numbers)

    def gateway(
        self,
        number: IdLike,
        *,
        management: str,
        admin_service: str,
        time_server: str,
        sub_ca: UrlLike,
        common_name: str,
        serial_number: IdLike,
        wake_up_port: IdLike,
        apn: str | Secret,
    ) -> Self:
        """17001: how that position's smart meter gateway reaches your administrator (FTX+Z29-Z32).

        The first three are IP addresses with a port. `sub_ca` is the URI of the sub-CA that issued
        your certificate. `apn` shows nowhere but in the message.
        """
        parts = Parts(
            number=number,
            management=management,
            admin_service=admin_service,
            time_server=time_server,
            sub_ca=sub_ca,
            common_name=common_name,
            serial_number=serial_number,
            wake_up_port=wake_up_port,
            apn=apn,
        )
        return self._with_more("gateway", (parts,))

    def start(self, day: When) -> Self:
        """17001, 17007: the day on which it takes effect; by default the quote's (DTM+203)."""
        return self._with("start", day)

    def delivery(self, kind: Literal["subscription", "once"]) -> Self:
        """17007: whether values keep coming, or come once (IMD)."""
        return self._with("delivery", kind)

    def window(self, start: When, end: When) -> Self:
        """17011: when the work is to be done; by default the quote's (DTM+469, DTM+472)."""
        return self._with("window", Parts(start=start, end=end))

    def price_sheet(self, number: str) -> Self:
        """17011: the number of the PRICAT that you go by; by default the quote's (RFF+ACW)."""
        return self._with("price_sheet", number)

    def problems(self) -> list[Problem]:
        """Return the errors and warnings that `build` would find."""
        return self._compose()[1]

    def build(self) -> Order:
        """Return the order, or raise `InvalidRequest` with every error."""
        order, problems = self._compose()
        if not order:
            raise InvalidRequest(errors_in(problems))
        return order

    def __repr__(self) -> str:
        quote = self._quoted.quote if isinstance(self._quoted, Tracked | Answer) else None
        steps = shown_by_name({"quote": quote and quote.number} | self._steps)
        return f"<{'decline' if 'code' in self._steps else 'accept'}({steps})>"

    def _compose(self) -> tuple[Order | None, list[Problem]]:
        steps = Steps(self._steps)
        self._report_unknown(steps)
        return compose_order(self._quoted, steps), list(steps.problems)

    def _copy(self, steps: dict[str, object]) -> Self:
        return type(self)(self._quoted, steps)

    def _step_names(self) -> list[str]:
        return [*COMMON_STEPS, *OWN_STEPS]


def accept(quoted: Tracked | Answer) -> OrderBuilder:
    """Order what a quote offers (ORDERS). Prefer the `Tracked`, which knows what was asked.

    For a `Tracked`, the three references follow by default from the quote and the steps. So if a
    script runs twice, it makes the same order again and not a second one. For an `Answer` they
    are random.
    """
    return OrderBuilder(quoted, {})


def decline(quoted: Tracked | Answer, code: str) -> OrderBuilder:
    """Turn down a quote for billing (IFTSTA 21032). Any other quote is left to lapse.

    `code` is A01 to A03 if you asked for the quote, and otherwise A01 to A06. The problem for a
    wrong code explains each.
    """
    return OrderBuilder(quoted, {"code": code})
