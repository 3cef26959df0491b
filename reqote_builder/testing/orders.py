"""The stand-in's replies to an order, by their handbook tables."""

from datetime import timedelta

from ..answers.decision_trees import CONSENTS, ORDER_REFUSALS
from ..composition import segments
from ..edifact.segments import first
from ..edifact.writer import Segments
from ..market.identifiers import Sector
from ..market.times import midnight_from
from ..problems import ReqoteError
from .stand_in import CONTACT, StandIn, demand_code

# The Prüfidentifikator and the tree of a yes and of a no. An order does not tell its sender's
# role, so the trees are the grid operator's. The supplier's have the same codes.
_REPLIES = {
    ("17001", Sector.POWER): (("19001", "S_0067"), ("19002", "S_0068")),
    ("17001", Sector.GAS): (("19001", "G_0061"), ("19002", "G_0074")),
    ("17007", Sector.POWER): (("19011", "E_0256"), ("19012", "E_0256")),
    ("17131", Sector.POWER): (("21043", "E_0529"), ("19132", "E_0526")),
    ("17011", Sector.POWER): (("19005", "E_0279"), ("19006", "E_0279")),
}
_GATEWAY: Segments = [
    ("LIN", "1"),
    segments.text_segment("Z27", "192.0.2.9"),
    segments.text_segment("Z28", "192.0.2.10", "192.0.2.20"),
    segments.text_segment("Z33", "apn.example.org", "msb", "test-password"),
]


class OrderStandIn(StandIn):
    def confirmation(self) -> Segments:
        (reply, tree), _ = self._replies()
        if reply != "21043":
            return self._reply(reply, tree, CONSENTS[tree])
        return [
            *self._head("Z73"),
            self._receiver,
            self._sender,
            ("CNI", "1"),
            ("STS", "Z21", "Z43", (CONSENTS[tree], tree)),
            ("RFF", ("Z13", reply)),
            ("RFF", ("AGI", self._number)),
            segments.time_segment("334", self._start()),
        ]

    def refusal(self, code: str) -> Segments:
        _, (reply, tree) = self._replies()
        demand_code(code, ORDER_REFUSALS[tree], f"the decision tree {tree} that says no")
        return self._reply(reply, tree, code)

    def _replies(self) -> tuple[tuple[str, str], tuple[str, str]]:
        reply = self._sent.pruefidentifikator or ""
        if (reply, self._sent.sector) not in _REPLIES:
            raise ReqoteError(f"a {reply} has no reply but the APERAK. Use rejection(...).")
        return _REPLIES[reply, self._sent.sector]

    def _reply(self, reply: str, tree: str, code: str) -> Segments:
        field = ORDER_REFUSALS[tree][code].field if reply == "19006" else None
        later = [midnight_from(self._start() + timedelta(days=days)) for days in (30, 60)]
        delivery = first(self._segments, "IMD").value(3)
        has_gateway = reply == "19001" and first(self._segments, "FTX", "Z29").tag
        return [
            *self._head(first(self._segments, "BGM").value(2)),
            segments.time_segment("203", self._start()) if reply in ("19001", "19002") else None,
            *(map(segments.time_segment, ("469", "472"), later) if field == "window" else []),
            ("IMD", "", delivery) if delivery else None,
            ("RFF", ("ON", self._number)),
            ("RFF", ("ACW", "PREISBLATT2")) if field == "price_sheet" else None,
            ("RFF", ("Z13", reply)),
            ("AJT", code, tree),
            segments.text_segment("AAP", "Testfall") if code == "A99" else None,
            self._sender,
            *(CONTACT if reply in ("19001", "19002", "19005", "19006") else []),
            self._receiver,
            *(_GATEWAY if has_gateway else []),
            ("UNS", "S"),
        ]
