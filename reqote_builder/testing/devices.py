"""What the stand-in's quote for a takeover says of each device, by the table of a 15001."""

from ..answers.quote_facts import DEVICES, Device
from ..edifact.writer import Segments
from ..market.identifiers import Sector

_ARTICLES = {device: article for article, device in DEVICES.items()}
_GATEWAY_DATA = {
    "ZV8": "1.0",  # firmware
    "ZV9": "Testgateway",  # model
    "ZW0": "8949000000000000000",  # SIM card
    "ZW1": "001010000000001",  # IMSI
    "ZW2": "Testnetz",  # carrier
    "ZW3": "IPv4",
}


def device_position(
    device: Device, number: int, sector: Sector, year: int, version: str
) -> Segments:
    """Return the position up to its price."""
    is_gas = sector is Sector.GAS
    is_calibrated = device in ("meter", "gateway") or (device == "transformer" and is_gas)
    return [
        ("LIN", str(number), "", (_ARTICLES[device], "Z01")),
        ("DTM", ("94", str(year - 2), "602")),
        ("DTM", ("Z04", str(year + 6), "602")) if is_calibrated else None,
        *_properties(device, is_gas, version),
    ]


def _properties(device: Device, is_gas: bool, version: str) -> Segments:
    match device:
        case "meter":
            gas = _property("E13", "BGZ", ("", "", "", "G4")) + _property("Z28", "Z31")
            power = _property("E13", "AHZ", "ETZ", "ERZ") + _property("Z28", "DPA")
            return (gas if is_gas else power) + _property("E12", "MMR")
        case "transformer":  # in gas it is a volume corrector
            return _property("Z64", "ZMU") if is_gas else _property("Z25", ("MIW", "", "", "40"))
        case "communication unit":
            return _property("Z26", "LTE")
        case "control unit":
            return _property("Z27", "RSU")
        case "gateway":
            data = [(code, "", "", value) for code, value in _GATEWAY_DATA.items()]
            return _property("Z75", *([] if version == "1.3b" else data))
        case "control box":
            return _property("Z76")


def _property(code: str, *values: str | tuple[str, ...]) -> Segments:
    return [("CCI", "", "", code), *[("CAV", value) for value in values]]
