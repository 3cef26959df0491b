"""The REQOTE guides from MIG 1.2 on."""

from collections.abc import Sequence

from attrs import evolve

from . import layouts
from .layouts import fixed, long_text, reference, unused
from .model import Guide, Slot, Value

DOCUMENTS_1_2 = {"311": "request for a quote", "Z29": "MSB billing", "Z57": "values for an ESA"}
USE_CASES_1_2 = {"35001": "device takeover", "35002": "MSB billing", "35003": "values for an ESA"}
_DOCUMENTS_1_3 = DOCUMENTS_1_2 | {
    "Z74": "configuration, by an NB",
    "Z82": "configuration, by an LF",
}
_USE_CASES_1_3 = USE_CASES_1_2 | {"35004": "configuration"}


def _product(
    field: str, *, code: str = "Z11", format: str = "n13", qualifier: str = "an..1"
) -> Slot:
    elements = (fixed("4347", "5", qualifier), [Value("7140", format, field), fixed("7143", code)])
    return Slot("PIA", "Product", elements, required=True)


def _trait(qualifier: str, meaning: str, *values: Value, required: bool = True) -> Slot:
    elements = (fixed("7059", qualifier), [unused("6313")], values)
    return Slot("CCI", meaning, elements, required=required)


def _order(code: str, meaning: str, step: str, *children: Slot) -> Slot:
    return layouts.position(code, meaning, step, children, number="n1")


def _values_at(code: str, level: str) -> Slot:
    product = _product("backend_values", format="n..13", qualifier="an..3")
    meaning = f"values of a {level}"
    return layouts.position(code, meaning, "backend_values", [product], number="n..6")


def _change_at(code: str, level: str) -> Slot:
    product = _product("products[]", qualifier="an..3")
    meaning, most = f"change at a {level}", layouts.MOST_POSITIONS
    return layouts.position(code, meaning, "products[]", [product], number="n..6", repeats=most)


def _endpoint(step: str, uris: Sequence[Value] = ()) -> list[Slot]:
    field = f"{step}.endpoint"
    return [
        layouts.text("Z17", "Target address", uris or long_text(f"{field}.uri"), required=True),
        layouts.text("Z24", "Certificate issuer", long_text(f"{field}.issuer"), required=True),
        layouts.text("Z23", "Certificate subject", long_text(f"{field}.subject"), required=True),
    ]


def _configuration_positions(
    product_code: str, control: Sequence[Slot], gateway: Sequence[Slot]
) -> list[Slot]:
    def order(code: str, step: str, *children: Slot) -> Slot:
        product = _product(f"{step}.product", code=product_code)
        return _order(code, step.replace("_", " "), step, product, *children)

    def definition(qualifier: str, step: str) -> Slot:
        return _trait(qualifier, "Definition", Value("7037", "an..3", f"{step}.definition"))

    return [
        order("Z64", "switching_times", definition("Z52", "switching_times")),
        order("Z65", "power_curve", definition("Z53", "power_curve")),
        order("Z66", "control_channel", *control),
        _order("Z67", "backend values", "backend_values", _product("backend_values")),
        order("Z68", "gateway_values", *gateway, _THRESHOLDS),
    ]


_DATES = [layouts.CREATED, layouts.PLANNED_START, layouts.EXECUTION, layouts.EARLIEST_START]
_VALUES_BY_LEVEL = [
    _values_at("Z27", "Marktlokation"),
    _values_at("Z16", "Tranche"),
    _values_at("Z19", "Messlokation"),
]
_OCCASION = Slot(
    "IMD",
    "Configuration",
    [unused("7077"), [Value("7081", "an..3", "replaces", codes={"Z55": "changed", "Z64": "new"})]],
)
_CONFIGURATION_REFERENCES = [
    reference("Z41", "Transaction of the MSB change", "an..70", "msb_change.transaction"),
    reference("Z42", "Document that confirmed the old order", "an..70", "replaces.document"),
    reference("Z43", "Transaction that confirmed the old order", "n..5", "replaces.transaction"),
    layouts.party(
        "DDM",
        "Grid operator of the MSB change",
        Value("3039", "n13", "msb_change.grid_operator"),
        layouts.POWER_AGENCIES,
    ),
]
_SELF_SERVICE = _trait(
    "Z54",
    "Changes by the sender itself",
    Value("7037", "an..3", "gateway_values.self_service", codes={"ZF7": "yes", "ZF8": "no"}),
)
_THRESHOLDS = evolve(
    _trait(
        "Z60",
        "Upper and lower threshold",
        Value("7037", "n13", "gateway_values.thresholds[].position"),
        unused("1131"),
        unused("3055"),
        Value("7036", "n..10", "gateway_values.thresholds[].upper", decimal=True),
        Value("7036", "n..10", "gateway_values.thresholds[].lower", decimal=True),
        required=False,
    ),
    repeats=999,
    step="gateway_values.thresholds[]",
)
_TWO_URIS = [
    Value("4440", "an..512", "gateway_values.endpoint.uri"),
    Value("4440", "an..512", "gateway_values.endpoint.ipv6_uri"),
]
_POSITIONS_1_3B = _configuration_positions(
    "Z11",
    control=[],
    gateway=[*_endpoint("gateway_values", _TWO_URIS), evolve(_SELF_SERVICE, required=False)],
)
_POWER_OF_ATTORNEY = Slot(
    "FTX",
    "Power of attorney",
    [
        fixed("4451", "Z13"),
        unused("4453"),
        [Value("4441", "an..17", "power_of_attorney.password", secret=True)],
        long_text("power_of_attorney.url"),
    ],
    step="power_of_attorney",
)
_CUSTOMER_MEDIA = {code: layouts.MEDIA[code] for code in ("EM", "TE", "AL")}
_CUSTOMER = Slot(
    "NAD",
    "The supplier's customer follows",
    [fixed("3035", "Z09")],
    [evolve(layouts.contact("customer", "Customer", _CUSTOMER_MEDIA), required=True)],
    step="customer",
)

MIG_1_2 = Guide(
    "1.2",
    [
        layouts.header("1.2"),
        layouts.document(DOCUMENTS_1_2),
        *_DATES,
        layouts.NOTE,
        layouts.use_case(USE_CASES_1_2),
        *layouts.partners(),
        layouts.place(),
        layouts.BARE_POSITION,
        *_VALUES_BY_LEVEL,
        *layouts.ending("S"),
    ],
)


def _up_to_positions_1_3(version: str) -> list[Slot]:
    return [
        layouts.header(version),
        layouts.document(_DOCUMENTS_1_3),
        *_DATES,
        _OCCASION,
        layouts.NOTE,
        layouts.use_case(_USE_CASES_1_3),
        *_CONFIGURATION_REFERENCES,
        *layouts.partners(),
        layouts.place(),
        layouts.BARE_POSITION,
    ]


MIG_1_3 = Guide(
    "1.3",
    [
        *_up_to_positions_1_3("1.3"),
        *_VALUES_BY_LEVEL,
        _order("Z53", "values of a Netzlokation", "backend_values", _product("backend_values")),
        *_configuration_positions(
            "Z12",
            control=_endpoint("control_channel"),
            gateway=[*_endpoint("gateway_values"), _SELF_SERVICE],
        ),
        *layouts.ending("S"),
    ],
)

MIG_1_3B = Guide("1.3b", [*_up_to_positions_1_3("1.3b"), *_POSITIONS_1_3B, *layouts.ending("S")])

MIG_1_3C = Guide(
    "1.3c",
    [
        layouts.header("1.3c"),
        layouts.document(_DOCUMENTS_1_3 | {"Z93": "technology change"}),
        *_DATES,
        layouts.time("472", "Latest end", "window.end"),
        _OCCASION,
        layouts.NOTE,
        _POWER_OF_ATTORNEY,
        layouts.use_case(_USE_CASES_1_3 | {"35005": "technology change"}),
        *_CONFIGURATION_REFERENCES,
        *layouts.partners(),
        layouts.place(
            reference("Z18", "Marktlokation", "n11", "market_locations[]", repeats=99),
            reference("Z37", "Technische Ressource", "an11", "technical_resources[]", repeats=99),
        ),
        _CUSTOMER,
        layouts.BARE_POSITION,
        *_POSITIONS_1_3B,
        _change_at("Z19", "Messlokation"),
        _change_at("Z55", "Netzlokation"),
        _change_at("Z56", "Steuerbare Ressource"),
        *layouts.ending("S"),
    ],
)
