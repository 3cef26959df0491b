"""The definitions of the envelope's segments."""

import re
from datetime import datetime

from ..edifact.definitions import Composite, DataElement, Notation, SegmentDefinition
from ..market.identifiers import ENVELOPE_QUALIFIERS
from ..market.times import from_digits
from .common import fixed

# ISO 8859-1 without its lower-case letters [918], and more than blanks.
REFERENCE = Notation(
    "1 to 14 characters of ISO 8859-1 without lower-case letters",
    re.compile("(?=.*[^ \xa0])[ -`{-~\xa0-\xb4\xb6-\xde\xf7]{1,14}").fullmatch,
)


def envelope_time(day: str, time: str = "0000") -> datetime | None:
    """Read UNB's date and time. As in POSIX, a year from 69 on is in the last century."""
    if len(day) != 6:
        return None
    return from_digits(f"{19 if day >= '69' else 20}{day}{time}+00")


def _optional(number: str, format: str) -> DataElement:
    return DataElement(number, format, required=False)


def _party(number: str, routing: str) -> Composite:
    qualifiers = dict.fromkeys(ENVELOPE_QUALIFIERS.values(), "")
    qualifier = DataElement("0007", "an..4", codes=qualifiers)
    return [DataElement(number, "an..35"), qualifier, _optional(routing, "an..14")]


_TEST_FLAG = DataElement("0035", "n1", codes={"1": "test"}, required=False)
_TIME = Notation("a time as HHMM", re.compile("([01][0-9]|2[0-3])[0-5][0-9]").fullmatch)

UNB = SegmentDefinition(
    "UNB",
    "File header",
    [
        [fixed("0001", "UNOC", "a4"), fixed("0002", "3", "n1")],
        _party("0004", "0008"),
        _party("0010", "0014"),
        [
            DataElement("0017", "n6", notation=Notation("a date as YYMMDD", envelope_time)),
            DataElement("0019", "n4", notation=_TIME),
        ],
        DataElement("0020", "an..14", notation=REFERENCE),
        [_optional("0022", "an..14"), _optional("0025", "an2")],
        _optional("0026", "an..14"),
        _optional("0029", "a1"),
        _optional("0031", "n1"),
        _optional("0032", "an..35"),
        _TEST_FLAG,
    ],
)
UNZ = SegmentDefinition(
    "UNZ", "File trailer", [DataElement("0036", "n..6"), DataElement("0020", "an..14")]
)

NOT_KEPT = {
    index: first.definition.number
    for index, (first, *_) in enumerate(UNB.variables)
    if not first.definition.required and first.definition is not _TEST_FLAG
}
"""The variables of UNB that an `Interchange` does not keep: the index and number of each."""
