"""The segment definitions that several guides share."""

from collections.abc import Mapping, Sequence

from attrs import evolve

from ..edifact.definitions import Composite, DataElement, Notation, SegmentDefinition
from ..market.identifiers import Agency
from ..market.times import from_303

MEDIA = {"EM": "email", "FX": "fax", "TE": "phone", "AJ": "other_phone", "AL": "mobile"}
POWER_AGENCIES = (Agency.GS1, Agency.BDEW)
AGENCIES = (*POWER_AGENCIES, Agency.DVGW)
MOST_POSITIONS = 200_000
TEXT_LENGTH = 512

_FORMAT_303 = "303", Notation("a time as CCYYMMDDHHMM+00", from_303)


def fixed(number: str, code: str, format: str = "an..3") -> DataElement:
    return DataElement(number, format, fixed=code)


def unused(number: str) -> DataElement:
    return DataElement(number, "", required=False)


def long_text(field: str) -> Composite:
    first = DataElement("4440", f"an..{TEXT_LENGTH}", field)
    return [first, *[first._replace(required=False, continues=True)] * 4]


def header(version: str, message_type: str = "REQOTE", directory: str = "10A") -> SegmentDefinition:
    identifier = [
        fixed("0065", message_type, "an..6"),
        fixed("0052", "D"),
        fixed("0054", directory),
        fixed("0051", "UN", "an..2"),
        DataElement("0057", "an..6", "version", fixed=version),
    ]
    reference = DataElement("0062", "an..14", "message_reference")
    return SegmentDefinition("UNH", "Message header", [reference, identifier], required=True)


def document(codes: Mapping[str, str], format: str = "an..70") -> SegmentDefinition:
    elements = [
        [DataElement("1001", "an..3", codes=codes)],
        [DataElement("1004", format, "document_number")],
    ]
    return SegmentDefinition("BGM", "Document", elements, required=True)


def time_definition(
    qualifier: str,
    meaning: str,
    field: str,
    format: tuple[str, Notation] = _FORMAT_303,
    *,
    required: bool = False,
) -> SegmentDefinition:
    code, notation = format
    components = [
        fixed("2005", qualifier),
        DataElement("2380", "an..35", field, notation=notation),
        fixed("2379", code),
    ]
    return SegmentDefinition("DTM", meaning, [components], required=required)


def text_definition(
    qualifier: str, meaning: str, components: Composite, *, required: bool = False
) -> SegmentDefinition:
    elements = (fixed("4451", qualifier), unused("4453"), [unused("4441")], components)
    return SegmentDefinition("FTX", meaning, elements, required=required)


def reference(
    qualifier: str, meaning: str, format: str, field: str, *, repeats: int = 1
) -> SegmentDefinition:
    components = [fixed("1153", qualifier), DataElement("1154", format, field)]
    return SegmentDefinition("RFF", meaning, [components], repeats=repeats)


def use_case(codes: Mapping[str, str]) -> SegmentDefinition:
    components = [fixed("1153", "Z13"), DataElement("1154", "n5", codes=codes)]
    return SegmentDefinition("RFF", "Prüfidentifikator", [components], required=True)


def party(
    qualifier: str, meaning: str, mp_id: DataElement, agencies: Sequence[Agency]
) -> SegmentDefinition:
    agency = DataElement("3055", "an..3", codes={agency.value: "" for agency in agencies})
    return SegmentDefinition(
        "NAD", meaning, [fixed("3035", qualifier), [mp_id, unused("1131"), agency]]
    )


def contact(step: str, meaning: str, media: Mapping[str, str] = MEDIA) -> SegmentDefinition:
    names = {code: part.replace("_", " ") for code, part in media.items()}
    address = [DataElement("3148", "an..512", step), DataElement("3155", "an..3", codes=names)]
    addresses = SegmentDefinition(
        "COM", "Reached by", [address], required=True, repeats=5, parts=media
    )
    name = [unused("3413"), DataElement("3412", "an..256", f"{step}.name")]
    return SegmentDefinition("CTA", meaning, [fixed("3139", "IC"), name], [addresses])


def partners(agencies: Sequence[Agency] = AGENCIES) -> list[SegmentDefinition]:
    sender = party("MS", "Sender", DataElement("3039", "an..35", "sender"), agencies)
    receiver = party("MR", "Receiver", DataElement("3039", "an..35", "receiver"), agencies)
    return [
        evolve(sender, required=True, members=[contact("contact", "Contact at the sender")]),
        evolve(receiver, required=True),
    ]


def point(field: str) -> SegmentDefinition:
    return SegmentDefinition(
        "LOC", "Meldepunkt", [fixed("3227", "172"), [DataElement("3225", "an..35", field)]]
    )


def location(*references: SegmentDefinition) -> SegmentDefinition:
    members = [evolve(point("location"), required=True), *references]
    meaning = "The location follows"
    return SegmentDefinition(
        "NAD", meaning, [fixed("3035", "DP")], members, required=True, step="location"
    )


def position(
    code: str,
    meaning: str,
    step: str,
    members: Sequence[SegmentDefinition],
    *,
    number: str,
    repeats: int = 1,
) -> SegmentDefinition:
    elements = [DataElement("1082", number), fixed("1229", code)]
    return SegmentDefinition(
        "LIN", f"Position: {meaning}", elements, members, step=step, repeats=repeats
    )


def ending(*sections: str) -> list[SegmentDefinition]:
    """The first of the codes for UNS is the one to write."""
    section = DataElement("0081", "a1", codes=dict.fromkeys(sections, ""))
    counts = [DataElement("0074", "n..6"), DataElement("0062", "an..14", "message_reference")]
    return [
        SegmentDefinition("UNS", "End of the positions", [section], required=True),
        SegmentDefinition("UNT", "Message trailer with the segment count", counts, required=True),
    ]


CREATED = time_definition("137", "Created", "created_at", required=True)
PLANNED_START = time_definition("76", "Planned start", "start")
EXECUTION = time_definition("203", "Start", "start")
EARLIEST_START = time_definition("469", "Earliest start", "earliest_start")
NOTE = text_definition("ACB", "Note", long_text("note"))
BARE_POSITION = SegmentDefinition(
    "LIN", "Position, required by the syntax", [DataElement("1082", "n..6")]
)
