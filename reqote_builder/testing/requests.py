"""The stand-in's quotes and refusals, by their handbook tables."""

from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from ..answers.decision_trees import BILLED_ALREADY, REFUSALS
from ..answers.lookup import split_groups
from ..answers.quote_facts import DOCUMENT_CODES, Device
from ..composition import segments
from ..edifact.segments import Segment, first
from ..edifact.writer import SegmentData, Segments
from ..market.processes import BILLING, CONFIGURATION, TAKEOVER, TECHNOLOGY, VALUES
from ..market.products import products_by_code
from ..market.times import midnight_from
from ..problems import ReqoteError
from .devices import device_position
from .stand_in import CONTACT, StandIn, demand_code

_TREES = {
    (BILLING, None): "E_0207",
    (VALUES, None): "E_0252",
    (CONFIGURATION, "NB"): "E_0524",
    (CONFIGURATION, "LF"): "E_0531",
    (TECHNOLOGY, "NB"): "E_0278",
    (TECHNOLOGY, "LF"): "E_0281",
}
_VERSIONS_WITH_CONTACT = ("1.3b", "2.0g")  # of a 15005 and of an IFTSTA. Later ones have none.
_EURO = "CUX", ("2", "EUR", "4")


class Wishes(NamedTuple):
    """What the caller wants of a quote."""

    price: str | None
    is_asked: bool
    devices: Sequence[Device]


class RequestStandIn(StandIn):
    def refusal(self, code: str) -> Segments:
        if not (tree := _TREES.get((self._process, self._role()))):
            raise ReqoteError("a 35001 has no refusal: its quote marks what cannot be offered.")
        demand_code(code, REFUSALS[tree], f"the decision tree {tree}")
        earliest_start = None
        if REFUSALS[tree][code] is BILLED_ALREADY:
            earliest_start = midnight_from(self._start() + timedelta(days=30))
        return [
            *self._head("Z09"),
            self._receiver,
            self._sender,
            *(CONTACT if self._version in _VERSIONS_WITH_CONTACT else []),
            ("CNI", "1"),
            None if self._process is TECHNOLOGY else ("LOC", "172", self._sent.location or ""),
            ("STS", "Z20", "Z32", (code, tree)),
            ("RFF", ("Z13", "21033")),
            ("RFF", ("AAV", self._number)),
            segments.time_segment("469", earliest_start),
            *([("GID", "1"), segments.text_segment("ACB", "Testfall")] if code == "A99" else []),
        ]

    def quote(self, wishes: Wishes) -> Segments:
        process = self._process
        terms, positions = {
            TAKEOVER: self._devices,
            BILLING: self._billing,
            VALUES: self._values,
            CONFIGURATION: self._configuration,
            TECHNOLOGY: self._technology,
        }[process](wishes)
        has_amounts = process in (TAKEOVER, VALUES) or (process is BILLING and wishes.price)
        has_contact = process is not TECHNOLOGY or self._version in _VERSIONS_WITH_CONTACT
        return [
            *self._head(DOCUMENT_CODES[process]),
            *terms,
            ("RFF", ("AAV", self._number)) if wishes.is_asked else None,
            ("RFF", ("ACW", "PREISBLATT1")) if process is TECHNOLOGY else None,
            ("RFF", ("Z13", process.quote)),
            _EURO if has_amounts else None,
            self._sender,
            *(CONTACT if has_contact else []),
            self._receiver,
            *segments.location(self._sent.location or ""),
            *positions,
            ("UNS", "S"),
        ]

    # For each use case: what stands before the references of its quote, and the positions.

    def _devices(self, wishes: Wishes) -> tuple[Segments, Segments]:
        sector, year = self._sent.sector, self._created_at.year
        positions: Segments = []
        for number, device in enumerate(wishes.devices, 1):
            positions += device_position(device, number, sector, year, self._version)
            positions += [
                _price(wishes.price or "10", "H87"),
                ("RFF", ("Z09", f"1TST{number:010}")),
            ]
        return [segments.time_segment("76", self._start()), ("IMD", "", "Z07")], positions

    def _billing(self, wishes: Wishes) -> tuple[Segments, Segments]:
        # A quote names an earliest start only if a request asked for one.
        is_earliest = wishes.is_asked and self._sent.earliest_start
        start = segments.time_segment("469" if is_earliest else "203", self._start())
        price = wishes.price
        prices = [_price(price, "H87"), _price(price, "DAY")] if price else [_price("", "H87")]
        article = "LIN", "1", "", ("4-02-0-001", "Z09")
        return [start, ("IMD", "", "Z34" if price else "Z33")], [article, *prices]

    def _values(self, wishes: Wishes) -> tuple[Segments, Segments]:
        positions: Segments = []
        for code, product, _ in self._asked_positions():
            # Up to MIG 1.3 the request does not say where the values come from.
            listed = products_by_code().get(product)
            from_gateway = code == "Z68" or (listed and listed.step == "gateway_values")
            positions += _position("Z68" if from_gateway else "Z67", product)
            positions.append(None if from_gateway else ("PIA", "5", ("1-1:1.29.0", "SRW")))
            positions.append(_price(wishes.price or "10", "H87", kind="Z01"))
        start = segments.time_segment("469", midnight_from(self._start()))
        return [start, ("DTM", ("273", "1", "802"))], positions

    def _configuration(self, _: Wishes) -> tuple[Segments, Segments]:
        positions: Segments = []
        for code, product, group in self._asked_positions():
            positions += _position(code, product)
            positions += [tuple(map(tuple, each.elements)) for each in group if each.tag == "CCI"]
        return [("IMD", "", first(self._segments, "IMD").value(3))], positions

    def _technology(self, _: Wishes) -> tuple[Segments, Segments]:
        positions: Segments = []
        for number, (code, product, _group) in enumerate(self._asked_positions(), 1):
            positions += _position(code, product, number)
            positions += [("PRI", "CAL"), ("RNG", "Z03", ("H87", "1"))]
        start = segments.time_segment("469", self._sent.earliest_start)
        return [start, segments.time_segment("472", self._sent.end)], positions

    def _role(self) -> str | None:
        if self._process not in (CONFIGURATION, TECHNOLOGY):
            return None
        is_supplier = (
            first(self._segments, "BGM", "Z82").tag or first(self._segments, "NAD", "Z09").tag
        )
        return "LF" if is_supplier else "NB"

    def _asked_positions(self) -> list[tuple[str, str, Sequence[Segment]]]:
        """Return the code, the product and the segments of each position of the request."""
        positions = split_groups(self._segments, "LIN")
        return [(group[0].value(3), group[1].value(3), group) for group in positions]


def _position(code: str, product: str, number: int = 1) -> Segments:
    article = "PIA", "Z02", (product + "-01", "Z09")
    return [*segments.position(code, product, number=number), article]


def _price(amount: str, unit: str, kind: str = "") -> SegmentData:
    return "PRI", ("CAL", amount, "", kind, "1", unit)
