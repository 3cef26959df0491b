"""What the stand-in does for any message: it acknowledges or rejects it (APERAK)."""

from collections.abc import Collection
from datetime import datetime

from ..answers.aperak import APERAK_TEXTS
from ..composition import segments
from ..edifact.writer import Segments
from ..market import times
from ..market.identifiers import Sector, new_reference
from ..problems import ReqoteError, either
from ..steps.contact import Contact
from ..steps.given import describe
from ..tracking.sent import Sent

CONTACT = segments.contact(Contact("Angebotswesen", email="msb@example.org"))
_ERRORS_WITH_A_TIME = ("Z16", "Z17", "Z18")
_ERRORS_WITH_A_SEGMENT = ("Z21", "Z29", "Z35", "Z38", "Z39", "Z40", "Z41")
_NEXT_GRID_OPERATOR = "9955555000008"


class StandIn:
    """Answers one message. Each answer is the segments between UNH and UNT."""

    def __init__(self, sent: Sent, created_at: datetime, version: str) -> None:
        assert sent.process  # the caller has made sure of it
        self._sent, self._process = sent, sent.process
        self._segments = sent.segments
        self._created_at = created_at
        self._version = version
        self._sender = segments.party("MS", sent.receiver)
        self._receiver = segments.party("MR", sent.sender)

    def acknowledgement(self) -> Segments:
        if self._sent.sector is Sector.GAS:
            raise ReqoteError("in gas an APERAK comes only for an error. Use check(...).contrl().")
        number = "RFF", ("AGO", self._number)
        return [*self._aperak_head("312"), number, self._sender, self._receiver]

    def rejection(self, code: str) -> Segments:
        demand_code(code, APERAK_TEXTS, "an APERAK for a request")
        at = times.to_203(self._start()) + "+00" if code in _ERRORS_WITH_A_TIME else None
        name, value = "Meldepunkt", self._sent.location
        if not self._sent.is_request:
            name, value = "Referenz Angebotsnummer", self._sent.quote_numbers[0]
        return [
            *self._aperak_head("313"),
            self._sender,
            self._receiver,
            ("ERC", code),
            segments.text_segment("ABO", value, at),
            ("RFF", ("ACW", self._sent.message_reference)),
            ("RFF", ("AGO", self._number)),
            segments.text_segment("Z02", name) if code in _ERRORS_WITH_A_SEGMENT else None,
            ("RFF", ("Z08", _NEXT_GRID_OPERATOR)) if code == "Z16" else None,
        ]

    @property
    def _number(self) -> str:
        return self._sent.document_number or ""

    def _start(self) -> datetime:
        sent = self._sent
        return sent.start or sent.earliest_start or times.midnight_from(self._created_at)

    def _head(self, code: str) -> Segments:
        return [("BGM", code, new_reference()), segments.time_segment("137", self._created_at)]

    def _aperak_head(self, code: str) -> Segments:
        file = "RFF", ("ACE", self._sent.interchange_reference or "")
        return [*self._head(code), file, segments.time_segment("171", self._sent.sent_at)]


def demand_code(code: object, codes: Collection[str], where: str) -> None:
    if not (isinstance(code, str) and code in codes):
        raise ReqoteError(f"{describe(code)} is no code of {where}. Use {either(codes)}.")
