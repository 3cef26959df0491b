"""The segment layouts that several guides share."""

from collections.abc import Mapping, Sequence

from attrs import evolve

from ..market.identifiers import Agency
from ..market.times import from_303
from .model import Form, Slot, Value

MEDIA = {"EM": "email", "FX": "fax", "TE": "phone", "AJ": "other_phone", "AL": "mobile"}
POWER_AGENCIES = (Agency.GS1, Agency.BDEW)
AGENCIES = (*POWER_AGENCIES, Agency.DVGW)
MOST_POSITIONS = 200_000
TEXT_LENGTH = 512

_FORMAT_303 = "303", Form("a time as CCYYMMDDHHMM+00", from_303)


def fixed(number: str, code: str, format: str = "an..3") -> Value:
    return Value(number, format, fixed=code)


def unused(number: str) -> Value:
    return Value(number, "", required=False)


def long_text(field: str) -> list[Value]:
    first = Value("4440", f"an..{TEXT_LENGTH}", field)
    return [first, *[evolve(first, required=False, continues=True)] * 4]


def header(version: str) -> Slot:
    identifier = [
        fixed("0065", "REQOTE", "an..6"),
        fixed("0052", "D"),
        fixed("0054", "10A"),
        fixed("0051", "UN", "an..2"),
        Value("0057", "an..6", "version", fixed=version),
    ]
    reference = Value("0062", "an..14", "message_reference")
    return Slot("UNH", "Message header", [reference, identifier], required=True)


def document(codes: Mapping[str, str]) -> Slot:
    elements = [[Value("1001", "an..3", codes=codes)], [Value("1004", "an..70", "document_number")]]
    return Slot("BGM", "Document", elements, required=True)


def time(
    qualifier: str,
    meaning: str,
    field: str,
    format: tuple[str, Form] = _FORMAT_303,
    *,
    required: bool = False,
) -> Slot:
    code, form = format
    values = [
        fixed("2005", qualifier),
        Value("2380", "an..35", field, form=form),
        fixed("2379", code),
    ]
    return Slot("DTM", meaning, [values], required=required)


def text(qualifier: str, meaning: str, values: Sequence[Value], *, required: bool = False) -> Slot:
    elements = (fixed("4451", qualifier), unused("4453"), [unused("4441")], values)
    return Slot("FTX", meaning, elements, required=required)


def reference(qualifier: str, meaning: str, format: str, field: str, *, repeats: int = 1) -> Slot:
    values = [fixed("1153", qualifier), Value("1154", format, field)]
    return Slot("RFF", meaning, [values], repeats=repeats)


def use_case(codes: Mapping[str, str]) -> Slot:
    values = [fixed("1153", "Z13"), Value("1154", "n5", codes=codes)]
    return Slot("RFF", "Prüfidentifikator", [values], required=True)


def party(qualifier: str, meaning: str, mp_id: Value, agencies: Sequence[Agency]) -> Slot:
    agency = Value("3055", "an..3", codes={agency.value: "" for agency in agencies})
    return Slot("NAD", meaning, [fixed("3035", qualifier), [mp_id, unused("1131"), agency]])


def contact(step: str, meaning: str, media: Mapping[str, str] = MEDIA) -> Slot:
    names = {code: part.replace("_", " ") for code, part in media.items()}
    address = [Value("3148", "an..512", step), Value("3155", "an..3", codes=names)]
    addresses = Slot("COM", "Reached by", [address], required=True, repeats=5, parts=media)
    name = [unused("3413"), Value("3412", "an..256", f"{step}.name")]
    return Slot("CTA", meaning, [fixed("3139", "IC"), name], [addresses])


def partners(agencies: Sequence[Agency] = AGENCIES) -> list[Slot]:
    sender = party("MS", "Sender", Value("3039", "an..35", "sender"), agencies)
    receiver = party("MR", "Receiver", Value("3039", "an..35", "receiver"), agencies)
    return [
        evolve(sender, required=True, children=[contact("contact", "Contact at the sender")]),
        evolve(receiver, required=True),
    ]


def point(field: str) -> Slot:
    return Slot("LOC", "Meldepunkt", [fixed("3227", "172"), [Value("3225", "an..35", field)]])


def place(*references: Slot) -> Slot:
    children = [evolve(point("location"), required=True), *references]
    meaning = "The location follows"
    return Slot("NAD", meaning, [fixed("3035", "DP")], children, required=True, step="location")


def position(
    code: str, meaning: str, step: str, children: Sequence[Slot], *, number: str, repeats: int = 1
) -> Slot:
    elements = [Value("1082", number), fixed("1229", code)]
    return Slot("LIN", f"Position: {meaning}", elements, children, step=step, repeats=repeats)


def ending(section: str) -> list[Slot]:
    counts = [Value("0074", "n..6"), Value("0062", "an..14", "message_reference")]
    return [
        Slot("UNS", "End of the positions", [fixed("0081", section, "a1")], required=True),
        Slot("UNT", "Message trailer with the segment count", counts, required=True),
    ]


CREATED = time("137", "Created", "created_at", required=True)
PLANNED_START = time("76", "Planned start", "start")
EXECUTION = time("203", "Start", "start")
EARLIEST_START = time("469", "Earliest start", "earliest_start")
NOTE = text("ACB", "Note", long_text("note"))
BARE_POSITION = Slot("LIN", "Position, required by the syntax", [Value("1082", "n..6")])
