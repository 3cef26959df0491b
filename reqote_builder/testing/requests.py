"""The stand-in's quotes and refusals, by their handbook tables."""

from collections.abc import Sequence
from datetime import timedelta

from ..answers.decision_trees import BILLED_ALREADY, REFUSALS
from ..answers.lookup import find_time, split_groups
from ..answers.quotes import DOCUMENT_CODES
from ..composition import segments
from ..edifact.segments import Segment, first
from ..edifact.writer import SegmentData, Segments
from ..market.identifiers import Sector
from ..market.products import products
from ..market.times import midnight_from
from ..problems import ReqoteError
from .stand_in import CONTACT, StandIn, demand_code

_TREES = {
    ("35002", None): "E_0207",
    ("35003", None): "E_0252",
    ("35004", "NB"): "E_0524",
    ("35004", "LF"): "E_0531",
    ("35005", "NB"): "E_0278",
    ("35005", "LF"): "E_0281",
}
_VERSIONS_WITHOUT_CONTACT = ("1.3c", "2.1")  # of a 15005 and of an IFTSTA
_EURO = "CUX", ("2", "EUR", "4")
_METER: dict[Sector, Segments] = {
    Sector.POWER: [("CAV", "AHZ"), ("CAV", "ETZ"), ("CAV", "ERZ")],
    Sector.GAS: [("CAV", "BGZ"), ("CAV", ("", "", "", "G4"))],
}


class RequestStandIn(StandIn):
    def refusal(self, code: str) -> Segments:
        kind, role = self._sent.pruefidentifikator or "", self._role()
        if not (tree := _TREES.get((kind, role))):
            raise ReqoteError("a 35001 has no refusal: its quote marks what cannot be offered.")
        demand_code(code, REFUSALS[tree], f"the decision tree {tree}")
        earliest_start = None
        if REFUSALS[tree][code] is BILLED_ALREADY:
            earliest_start = midnight_from(self._start() + timedelta(days=30))
        return [
            *self._head("Z09"),
            self._receiver,
            self._sender,
            *([] if self._version in _VERSIONS_WITHOUT_CONTACT else CONTACT),
            ("CNI", "1"),
            None if kind == "35005" else ("LOC", "172", self._sent.location or ""),
            ("STS", "Z20", "Z32", (code, tree)),
            ("RFF", ("Z13", "21033")),
            ("RFF", ("AAV", self._number)),
            segments.time_segment("469", earliest_start),
            *([("GID", "1"), segments.text_segment("ACB", "Testfall")] if code == "A99" else []),
        ]

    def quote(self, price: str | None) -> Segments:
        kind = "1" + (self._sent.pruefidentifikator or "")[1:]
        terms, positions = {
            "15001": self._devices,
            "15002": self._billing,
            "15003": self._values,
            "15004": self._configuration,
            "15005": self._technology,
        }[kind](price)
        has_amounts = kind in ("15001", "15003") or (kind == "15002" and price)
        has_contact = kind != "15005" or self._version not in _VERSIONS_WITHOUT_CONTACT
        return [
            *self._head(DOCUMENT_CODES[kind]),
            *terms,
            ("RFF", ("AAV", self._number)),
            ("RFF", ("ACW", "PREISBLATT1")) if kind == "15005" else None,
            ("RFF", ("Z13", kind)),
            _EURO if has_amounts else None,
            self._sender,
            *(CONTACT if has_contact else []),
            self._receiver,
            *segments.location(self._sent.location or ""),
            *positions,
            ("UNS", "S"),
        ]

    # For each use case: what stands before the references of its quote, and the positions.

    def _devices(self, price: str | None) -> tuple[Segments, Segments]:
        sector, year = self._sent.sector, self._created_at.year
        return [segments.time_segment("76", self._start()), ("IMD", "", "Z07")], [
            ("LIN", "1", "", ("9990001000649", "Z01")),
            ("DTM", ("94", str(year - 2), "602")),
            ("DTM", ("Z04", str(year + 6), "602")),
            ("CCI", "", "", "E13"),
            *_METER[sector],
            ("CCI", "", "", "Z28"),
            ("CAV", "Z31" if sector is Sector.GAS else "DPA"),
            ("CCI", "", "", "E12"),
            ("CAV", "MMR"),
            _price(price or "10", "H87"),
            ("RFF", ("Z09", "1TST0000000001")),
        ]

    def _billing(self, price: str | None) -> tuple[Segments, Segments]:
        start = segments.time_segment(
            "203" if find_time(self._segments, "203") else "469", self._start()
        )
        prices = [_price(price, "H87"), _price(price, "DAY")] if price else [_price("", "H87")]
        article = "LIN", "1", "", ("4-02-0-001", "Z09")
        return [start, ("IMD", "", "Z34" if price else "Z33")], [article, *prices]

    def _values(self, price: str | None) -> tuple[Segments, Segments]:
        positions: Segments = []
        for code, product, _ in self._ordered():
            # Up to MIG 1.3 the request does not say where the values come from.
            from_gateway = code == "Z68" or (
                product in products and "4.6.2" in products[product].chapters
            )
            positions += _position("Z68" if from_gateway else "Z67", product)
            positions.append(None if from_gateway else ("PIA", "5", ("1-1:1.29.0", "SRW")))
            positions.append(_price(price or "10", "H87", kind="Z01"))
        start = segments.time_segment("469", midnight_from(self._start()))
        return [start, ("DTM", ("273", "1", "802"))], positions

    def _configuration(self, _: str | None) -> tuple[Segments, Segments]:
        positions: Segments = []
        for code, product, group in self._ordered():
            positions += _position(code, product)
            positions += [tuple(map(tuple, each.elements)) for each in group if each.tag == "CCI"]
        return [("IMD", "", first(self._segments, "IMD").value(3))], positions

    def _technology(self, _: str | None) -> tuple[Segments, Segments]:
        positions: Segments = []
        for number, (code, product, _group) in enumerate(self._ordered(), 1):
            positions += _position(code, product, number)
            positions += [("PRI", "CAL"), ("RNG", "Z03", ("H87", "1"))]
        return [
            segments.time_segment(each, find_time(self._segments, each)) for each in ("469", "472")
        ], positions

    def _role(self) -> str | None:
        if self._sent.pruefidentifikator not in ("35004", "35005"):
            return None
        is_supplier = (
            first(self._segments, "BGM", "Z82").tag or first(self._segments, "NAD", "Z09").tag
        )
        return "LF" if is_supplier else "NB"

    def _ordered(self) -> list[tuple[str, str, Sequence[Segment]]]:
        """Return the code, the product and the segments of each position of the request."""
        positions = split_groups(self._segments, "LIN")
        return [(group[0].value(3), group[1].value(3), group) for group in positions]


def _position(code: str, product: str, number: int = 1) -> Segments:
    article = "PIA", "Z02", (product + "-01", "Z09")
    return [*segments.position(code, product, number=number), article]


def _price(amount: str, unit: str, kind: str = "") -> SegmentData:
    return "PRI", ("CAL", amount, "", kind, "1", unit)
