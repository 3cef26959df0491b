"""The segments of the answers that `testing` writes, by the handbook tables of the answers."""

from collections.abc import Collection, Sequence
from datetime import datetime, timedelta
from typing import Any

from ..answers.aperak import APERAK_TEXTS
from ..answers.decision_trees import BILLED_ALREADY, REFUSALS
from ..answers.lookup import groups
from ..answers.quotes import DOCUMENT_CODES
from ..building import segments
from ..edifact.parser import segments_in
from ..edifact.segments import Segment
from ..edifact.writer import SegmentData, Segments
from ..interchange import Interchange
from ..market import times
from ..market.identifiers import Sector, new_reference
from ..market.products import products
from ..message import Message
from ..problems import ReqoteError, either
from ..steps.contact import Contact
from ..steps.given import describe

_TREES = {
    ("35002", None): "E_0207",
    ("35003", None): "E_0252",
    ("35004", "NB"): "E_0524",
    ("35004", "LF"): "E_0531",
    ("35005", "NB"): "E_0278",
    ("35005", "LF"): "E_0281",
}
_ERRORS_WITH_A_TIME = ("Z16", "Z17", "Z18")
_ERRORS_WITH_A_SEGMENT = ("Z21", "Z29", "Z35", "Z38", "Z39", "Z40", "Z41")
_VERSIONS_WITHOUT_CONTACT = ("1.3c", "2.1")  # of a 15005 and of an IFTSTA
_NEXT_GRID_OPERATOR = "9955555000008"
_EURO = "CUX", ("2", "EUR", "4")
_METER: dict[Sector, Segments] = {
    Sector.POWER: [("CAV", "AHZ"), ("CAV", "ETZ"), ("CAV", "ERZ")],
    Sector.GAS: [("CAV", "BGZ"), ("CAV", ("", "", "", "G4"))],
}


class StandIn:
    """Answers one request. Each method returns the segments between UNH and UNT."""

    def __init__(
        self, file: Interchange, message: Message, created_at: datetime, version: str
    ) -> None:
        self._file = file
        self._message = message
        self._created_at = created_at
        self._version = version
        self._request: Any = message.request  # any of the five, whose attributes differ
        steps = vars(message.request)
        self._location: str = steps.get("tranche") or steps["location"]
        self._sender = segments.party("MS", self._request.receiver)
        self._receiver = segments.party("MR", self._request.sender)
        self._contact = segments.contact(Contact("Angebotswesen", email="msb@example.org"))

    def acknowledgement(self) -> Segments:
        if getattr(self._request, "sector", None) is Sector.GAS:
            raise ReqoteError("in gas an APERAK comes only for an error. Use check(...).contrl().")
        number = "RFF", ("AGO", self._message.document_number)
        return [*self._aperak_head("312"), number, self._sender, self._receiver]

    def rejection(self, code: str) -> Segments:
        _demand_code(code, APERAK_TEXTS, "an APERAK for a request")
        at = times.to_203(self._start()) + "+00" if code in _ERRORS_WITH_A_TIME else None
        return [
            *self._aperak_head("313"),
            self._sender,
            self._receiver,
            ("ERC", code),
            segments.text("ABO", self._location, at),
            ("RFF", ("ACW", self._message.reference)),
            ("RFF", ("AGO", self._message.document_number)),
            segments.text("Z02", "Meldepunkt") if code in _ERRORS_WITH_A_SEGMENT else None,
            ("RFF", ("Z08", _NEXT_GRID_OPERATOR)) if code == "Z16" else None,
        ]

    def refusal(self, code: str) -> Segments:
        kind, role = self._message.pruefidentifikator or "", getattr(self._request, "role", None)
        if not (tree := _TREES.get((kind, role))):
            raise ReqoteError("a 35001 has no refusal: its quote marks what cannot be offered.")
        _demand_code(code, REFUSALS[tree], f"the decision tree {tree}")
        earliest_start = None
        if REFUSALS[tree][code] is BILLED_ALREADY:
            earliest_start = _midnight_from(self._start() + timedelta(days=30))
        return [
            *self._head("Z09"),
            self._receiver,
            self._sender,
            *([] if self._version in _VERSIONS_WITHOUT_CONTACT else self._contact),
            ("CNI", "1"),
            None if kind == "35005" else ("LOC", "172", self._location),
            ("STS", "Z20", "Z32", (code, tree)),
            ("RFF", ("Z13", "21033")),
            ("RFF", ("AAV", self._message.document_number)),
            segments.time("469", earliest_start),
            *([("GID", "1"), segments.text("ACB", "Testfall")] if code == "A99" else []),
        ]

    def quote(self, price: str | None) -> Segments:
        kind = "1" + (self._message.pruefidentifikator or "")[1:]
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
            ("RFF", ("AAV", self._message.document_number)),
            ("RFF", ("ACW", "PREISBLATT1")) if kind == "15005" else None,
            ("RFF", ("Z13", kind)),
            _EURO if has_amounts else None,
            self._sender,
            *(self._contact if has_contact else []),
            self._receiver,
            *segments.location(self._location),
            *positions,
            ("UNS", "S"),
        ]

    # For each use case: what stands before the references of its quote, and the positions.

    def _devices(self, price: str | None) -> tuple[Segments, Segments]:
        sector, year = self._request.sector, self._created_at.year
        return [segments.time("76", self._request.start), ("IMD", "", "Z07")], [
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
        start = segments.time("203" if self._request.start else "469", self._start())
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
        start = segments.time("469", _midnight_from(self._start()))
        return [start, ("DTM", ("273", "1", "802"))], positions

    def _configuration(self, _: str | None) -> tuple[Segments, Segments]:
        positions: Segments = []
        for code, product, group in self._ordered():
            positions += _position(code, product)
            positions += [tuple(map(tuple, each.elements)) for each in group if each.tag == "CCI"]
        return [("IMD", "", "Z55" if self._request.replaces else "Z64")], positions

    def _technology(self, _: str | None) -> tuple[Segments, Segments]:
        positions: Segments = []
        for number, (code, product, _group) in enumerate(self._ordered(), 1):
            positions += _position(code, product, number)
            positions += [("PRI", "CAL"), ("RNG", "Z03", ("H87", "1"))]
        window = self._request.window
        return [segments.time("469", window.start), segments.time("472", window.end)], positions

    def _ordered(self) -> list[tuple[str, str, Sequence[Segment]]]:
        """Return the code, the product and the segments of each position of the request."""
        positions = groups(segments_in(self._message.to_edifact()), "LIN")
        return [(group[0].value(3), group[1].value(3), group) for group in positions]

    def _start(self) -> datetime:
        steps = vars(self._request)
        start = steps["window"].start if "window" in steps else steps["start"]
        return start or steps.get("earliest_start") or _midnight_from(self._created_at)

    def _head(self, code: str) -> Segments:
        return [("BGM", code, new_reference()), segments.time("137", self._created_at)]

    def _aperak_head(self, code: str) -> Segments:
        reference = "RFF", ("ACE", self._file.reference)
        return [*self._head(code), reference, segments.time("171", self._file.created_at)]


def _demand_code(code: object, codes: Collection[str], where: str) -> None:
    if not (isinstance(code, str) and code in codes):
        raise ReqoteError(f"{describe(code)} is no code of {where}. Use {either(codes)}.")


def _position(code: str, product: str, number: int = 1) -> Segments:
    article = "PIA", "Z02", (product + "-01", "Z09")
    return [*segments.position(code, product, number=number), article]


def _price(amount: str, unit: str, kind: str = "") -> SegmentData:
    return "PRI", ("CAL", amount, "", kind, "1", unit)


def _midnight_from(moment: datetime) -> datetime:
    """Return the first start of a German day that is not before the moment."""
    return times.day_start(times.german_day(moment - timedelta(minutes=1)) + timedelta(days=1))
