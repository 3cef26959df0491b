"""The stand-in's replies to an order, by their handbook tables."""

from datetime import timedelta

from ..answers.decision_trees import CONSENTS, ORDER_REFUSALS
from ..composition import segments
from ..edifact.segments import first
from ..edifact.writer import Segments
from ..market.identifiers import Sector
from ..market.processes import CONFIGURATION, TAKEOVER, TECHNOLOGY, VALUES
from ..market.times import midnight_from
from ..problems import ReqoteError
from .stand_in import CONTACT, StandIn, demand_code

# The decision trees of a yes and of a no. An order does not tell its sender's role, so these are
# the grid operator's. The supplier's have the same codes.
_TREES = {
    (TAKEOVER, Sector.POWER): ("S_0067", "S_0068"),
    (TAKEOVER, Sector.GAS): ("G_0061", "G_0074"),
    (VALUES, Sector.POWER): ("E_0256", "E_0256"),
    (CONFIGURATION, Sector.POWER): ("E_0529", "E_0526"),
    (TECHNOLOGY, Sector.POWER): ("E_0279", "E_0279"),
}
_GATEWAY: Segments = [
    ("LIN", "1"),
    segments.text_segment("Z27", "192.0.2.9"),
    segments.text_segment("Z28", "192.0.2.10", "192.0.2.20"),
    segments.text_segment("Z33", "apn.example.org", "msb", "test-password"),
]


class OrderStandIn(StandIn):
    def confirmation(self) -> Segments:
        reply, (tree, _) = self._process.confirmation or "", self._trees()
        if self._process is not CONFIGURATION:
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
        _, tree = self._trees()
        demand_code(code, ORDER_REFUSALS[tree], f"the decision tree {tree} that says no")
        return self._reply(self._process.refusal or "", tree, code)

    def _trees(self) -> tuple[str, str]:
        if not (trees := _TREES.get((self._process, self._sent.sector))):
            order = self._sent.pruefidentifikator
            raise ReqoteError(f"a {order} has no reply but the APERAK. Use rejection(...).")
        return trees

    def _reply(self, reply: str, tree: str, code: str) -> Segments:
        process = self._process
        field = ORDER_REFUSALS[tree][code].field if reply == TECHNOLOGY.refusal else None
        later = [midnight_from(self._start() + timedelta(days=days)) for days in (30, 60)]
        delivery = first(self._segments, "IMD").value(3)
        has_gateway = reply == TAKEOVER.confirmation and first(self._segments, "FTX", "Z29").tag
        return [
            *self._head(first(self._segments, "BGM").value(2)),
            segments.time_segment("203", self._start()) if process is TAKEOVER else None,
            *(map(segments.time_segment, ("469", "472"), later) if field == "window" else []),
            ("IMD", "", delivery) if delivery else None,
            ("RFF", ("ON", self._number)),
            ("RFF", ("ACW", "PREISBLATT2")) if field == "price_sheet" else None,
            ("RFF", ("Z13", reply)),
            ("AJT", code, tree),
            segments.text_segment("AAP", "Testfall") if code == "A99" else None,
            self._sender,
            *(CONTACT if process in (TAKEOVER, TECHNOLOGY) else []),
            self._receiver,
            *(_GATEWAY if has_gateway else []),
            ("UNS", "S"),
        ]
