"""The layout of the envelope's segments."""

import re
from datetime import datetime

from ..market.identifiers import ENVELOPE_QUALIFIERS
from ..market.times import from_digits
from .layouts import fixed
from .model import Form, Slot, Value

REFERENCE = Form("1 to 14 of A-Z and 0-9", re.compile("[A-Z0-9]{1,14}").fullmatch)


def envelope_time(day: str, time: str = "0000") -> datetime | None:
    """Read UNB's date and time. As in POSIX, a year from 69 on is in the last century."""
    return from_digits(f"{19 if day >= '69' else 20}{day}{time}+00")


def _optional(number: str, format: str) -> Value:
    return Value(number, format, required=False)


def _party(number: str, routing: str) -> list[Value]:
    qualifiers = dict.fromkeys(ENVELOPE_QUALIFIERS.values(), "")
    qualifier = Value("0007", "an..4", codes=qualifiers)
    return [Value(number, "an..35"), qualifier, _optional(routing, "an..14")]


_TEST_FLAG = Value("0035", "n1", codes={"1": "test"}, required=False)
_TIME = Form("a time as HHMM", re.compile("([01][0-9]|2[0-3])[0-5][0-9]").fullmatch)

UNB = Slot(
    "UNB",
    "File header",
    [
        [fixed("0001", "UNOC", "a4"), fixed("0002", "3", "n1")],
        _party("0004", "0008"),
        _party("0010", "0014"),
        [
            Value("0017", "n6", form=Form("a date as YYMMDD", envelope_time)),
            Value("0019", "n4", form=_TIME),
        ],
        Value("0020", "an..14", form=REFERENCE),
        [_optional("0022", "an..14"), _optional("0025", "an2")],
        _optional("0026", "an..14"),
        _optional("0029", "a1"),
        _optional("0031", "n1"),
        _optional("0032", "an..35"),
        _TEST_FLAG,
    ],
)
UNZ = Slot("UNZ", "File trailer", [Value("0036", "n..6"), Value("0020", "an..14")])

UNKEPT = [
    (index, blank[0].value.number)
    for index, blank in enumerate(UNB.blanks)
    if not blank[0].value.required and blank[0].value is not _TEST_FLAG
]
"""The blanks of UNB for which an `Interchange` has no place, with their numbers."""
