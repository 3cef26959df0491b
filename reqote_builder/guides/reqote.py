"""The REQOTE guides from MIG 1.2 on."""

from collections.abc import Sequence

from attrs import evolve

from ..edifact.definitions import Composite, DataElement, SegmentDefinition
from . import common
from .common import fixed, long_text, reference, unused
from .guide import Guide

DOCUMENTS_1_2 = {"311": "request for a quote", "Z29": "MSB billing", "Z57": "values for an ESA"}
USE_CASES_1_2 = {"35001": "device takeover", "35002": "MSB billing", "35003": "values for an ESA"}
_DOCUMENTS_1_3 = DOCUMENTS_1_2 | {
    "Z74": "configuration, by an NB",
    "Z82": "configuration, by an LF",
}
_USE_CASES_1_3 = USE_CASES_1_2 | {"35004": "configuration"}


def _product(
    field: str, *, code: str = "Z11", format: str = "n13", qualifier: str = "an..1"
) -> SegmentDefinition:
    elements = (
        fixed("4347", "5", qualifier),
        [DataElement("7140", format, field), fixed("7143", code)],
    )
    return SegmentDefinition("PIA", "Product", elements, required=True)


def _characteristic(
    qualifier: str, meaning: str, *components: DataElement, required: bool = True
) -> SegmentDefinition:
    elements = (fixed("7059", qualifier), [unused("6313")], list(components))
    return SegmentDefinition("CCI", meaning, elements, required=required)


def _product_position(
    code: str, meaning: str, step: str, *members: SegmentDefinition
) -> SegmentDefinition:
    return common.position(code, meaning, step, members, number="n1")


def _values_at(code: str, level: str) -> SegmentDefinition:
    product = _product("backend_values", format="n..13", qualifier="an..3")
    meaning = f"values of a {level}"
    return common.position(code, meaning, "backend_values", [product], number="n..6")


def _change_at(code: str, level: str) -> SegmentDefinition:
    product = _product("products[]", qualifier="an..3")
    meaning, most = f"change at a {level}", common.MOST_POSITIONS
    return common.position(code, meaning, "products[]", [product], number="n..6", repeats=most)


def _endpoint(step: str, uris: Composite | None = None) -> list[SegmentDefinition]:
    field = f"{step}.endpoint"
    return [
        common.text_definition(
            "Z17", "Target address", uris or long_text(f"{field}.uri"), required=True
        ),
        common.text_definition(
            "Z24", "Certificate issuer", long_text(f"{field}.issuer"), required=True
        ),
        common.text_definition(
            "Z23", "Certificate subject", long_text(f"{field}.subject"), required=True
        ),
    ]


def _configuration_positions(
    product_code: str, control: Sequence[SegmentDefinition], gateway: Sequence[SegmentDefinition]
) -> list[SegmentDefinition]:
    def position(code: str, step: str, *members: SegmentDefinition) -> SegmentDefinition:
        product = _product(f"{step}.product", code=product_code)
        return _product_position(code, step.replace("_", " "), step, product, *members)

    def definition(qualifier: str, step: str) -> SegmentDefinition:
        return _characteristic(
            qualifier, "Definition", DataElement("7037", "an..3", f"{step}.definition")
        )

    return [
        position("Z64", "switching_times", definition("Z52", "switching_times")),
        position("Z65", "power_curve", definition("Z53", "power_curve")),
        position("Z66", "control_channel", *control),
        _product_position("Z67", "backend values", "backend_values", _product("backend_values")),
        position("Z68", "gateway_values", *gateway, _THRESHOLDS),
    ]


_DATES = [common.CREATED, common.PLANNED_START, common.EXECUTION, common.EARLIEST_START]
_VALUES_BY_LEVEL = [
    _values_at("Z27", "Marktlokation"),
    _values_at("Z16", "Tranche"),
    _values_at("Z19", "Messlokation"),
]
_OCCASION = SegmentDefinition(
    "IMD",
    "Configuration",
    [
        unused("7077"),
        [DataElement("7081", "an..3", "replaces", codes={"Z55": "changed", "Z64": "new"})],
    ],
)
_CONFIGURATION_REFERENCES = [
    reference("Z41", "Transaction of the MSB change", "an..70", "msb_change.transaction"),
    reference("Z42", "Document that confirmed the old order", "an..70", "replaces.document"),
    reference("Z43", "Transaction that confirmed the old order", "n..5", "replaces.transaction"),
    common.party(
        "DDM",
        "Grid operator of the MSB change",
        DataElement("3039", "n13", "msb_change.grid_operator"),
        common.POWER_AGENCIES,
    ),
]
_SELF_SERVICE = _characteristic(
    "Z54",
    "Changes by the sender itself",
    DataElement("7037", "an..3", "gateway_values.self_service", codes={"ZF7": "yes", "ZF8": "no"}),
)
_THRESHOLDS = evolve(
    _characteristic(
        "Z60",
        "Upper and lower threshold",
        DataElement("7037", "n13", "gateway_values.thresholds[].position"),
        unused("1131"),
        unused("3055"),
        DataElement("7036", "n..10", "gateway_values.thresholds[].upper", decimal=True),
        DataElement("7036", "n..10", "gateway_values.thresholds[].lower", decimal=True),
        required=False,
    ),
    repeats=999,
    step="gateway_values.thresholds[]",
)
_TWO_URIS = [
    DataElement("4440", "an..512", "gateway_values.endpoint.uri"),
    DataElement("4440", "an..512", "gateway_values.endpoint.ipv6_uri"),
]
_POSITIONS_1_3B = _configuration_positions(
    "Z11",
    control=[],
    gateway=[*_endpoint("gateway_values", _TWO_URIS), evolve(_SELF_SERVICE, required=False)],
)
_POWER_OF_ATTORNEY = SegmentDefinition(
    "FTX",
    "Power of attorney",
    [
        fixed("4451", "Z13"),
        unused("4453"),
        [DataElement("4441", "an..17", "power_of_attorney.password")],
        long_text("power_of_attorney.url"),
    ],
    step="power_of_attorney",
)
_CUSTOMER_MEDIA = {code: common.MEDIA[code] for code in ("EM", "TE", "AL")}
_CUSTOMER = SegmentDefinition(
    "NAD",
    "The supplier's customer follows",
    [fixed("3035", "Z09")],
    [evolve(common.contact("customer", "Customer", _CUSTOMER_MEDIA), required=True)],
    step="customer",
)

MIG_1_2 = Guide(
    "1.2",
    [
        common.header("1.2"),
        common.document(DOCUMENTS_1_2),
        *_DATES,
        common.NOTE,
        common.use_case(USE_CASES_1_2),
        *common.partners(),
        common.location(),
        common.BARE_POSITION,
        *_VALUES_BY_LEVEL,
        *common.ending("S"),
    ],
)


def _up_to_positions_1_3(version: str) -> list[SegmentDefinition]:
    return [
        common.header(version),
        common.document(_DOCUMENTS_1_3),
        *_DATES,
        _OCCASION,
        common.NOTE,
        common.use_case(_USE_CASES_1_3),
        *_CONFIGURATION_REFERENCES,
        *common.partners(),
        common.location(),
        common.BARE_POSITION,
    ]


MIG_1_3 = Guide(
    "1.3",
    [
        *_up_to_positions_1_3("1.3"),
        *_VALUES_BY_LEVEL,
        _product_position(
            "Z53", "values of a Netzlokation", "backend_values", _product("backend_values")
        ),
        *_configuration_positions(
            "Z12",
            control=_endpoint("control_channel"),
            gateway=[*_endpoint("gateway_values"), _SELF_SERVICE],
        ),
        *common.ending("S"),
    ],
)

MIG_1_3B = Guide("1.3b", [*_up_to_positions_1_3("1.3b"), *_POSITIONS_1_3B, *common.ending("S")])

MIG_1_3C = Guide(
    "1.3c",
    [
        common.header("1.3c"),
        common.document(_DOCUMENTS_1_3 | {"Z93": "technology change"}),
        *_DATES,
        common.time_definition("472", "Latest end", "window.end"),
        _OCCASION,
        common.NOTE,
        _POWER_OF_ATTORNEY,
        common.use_case(_USE_CASES_1_3 | {"35005": "technology change"}),
        *_CONFIGURATION_REFERENCES,
        *common.partners(),
        common.location(
            reference("Z18", "Marktlokation", "n11", "market_locations[]", repeats=99),
            reference("Z37", "Technische Ressource", "an11", "technical_resources[]", repeats=99),
        ),
        _CUSTOMER,
        common.BARE_POSITION,
        *_POSITIONS_1_3B,
        _change_at("Z19", "Messlokation"),
        _change_at("Z55", "Netzlokation"),
        _change_at("Z56", "Steuerbare Ressource"),
        *common.ending("S"),
    ],
)
