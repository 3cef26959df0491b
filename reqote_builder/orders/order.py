"""A finished order."""

from datetime import datetime

from attrs import field, frozen

from ..composition.envelope import Envelope, party_of
from ..interchange import Sendable
from ..market.processes import DECLINE
from ..pickles import OpensOldPickles
from ..problems import Problem


@frozen(kw_only=True, slots=False)
class Order(OpensOldPickles, Sendable):
    """An order or a decline in its own file. Once it is sent, it binds you.

    Get one from `accept` or `decline`; do not construct it.

    Attributes:
        pruefidentifikator: 17001, 17005, 17007, 17131 or 17011; 21032 for a decline.
        document_number: Its number in BGM, which the MSB's reply names.
        quote_number: The document number of the quote.
        interchange_reference: The reference of its file.
        created_at: When it was made, in UTC.
        test: Whether the file is marked as a test, as the quote was.
        warnings: What to look at before you send it.
    """

    pruefidentifikator: str
    document_number: str
    quote_number: str
    interchange_reference: str
    created_at: datetime
    test: bool
    warnings: tuple[Problem, ...] = field(eq=False)
    _partners: tuple[str, str] = field(repr=False)
    _text: str = field(repr=False)

    @property
    def reference(self) -> str:
        """The `interchange_reference`, under the name that an `Interchange` has for it."""
        return self.interchange_reference

    def to_edifact(self) -> str:
        """Return the segments from UNH to UNT."""
        return self._text

    def _texts(self) -> list[str]:
        return [self._text]

    def _envelope(self) -> Envelope:
        sender, receiver = map(party_of, self._partners)
        message_type = "IFTSTA" if self.pruefidentifikator == DECLINE else "ORDERS"
        return Envelope(
            sender, receiver, self.interchange_reference, self.created_at, self.test, message_type
        )
