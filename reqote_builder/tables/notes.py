"""What a template workbook tells a clerk about each column."""

import re
from collections.abc import Iterable

# A step's docstring names its segments, as in "(LIN Z67, PIA)".
_SEGMENTS = re.compile(r" \([A-Z]{3}\b[^)]*\)")
# By the end of a key's path: the words to use where those of the schema are for programmers.
_FOR_A_CLERK = {
    "sector": "Type power or gas. That is needed only if both partners' IDs are GLNs.",
    "msb_change": "Start on the day on which a new MSB starts.",
    "msb_change.transaction": "The number under which the new MSB registered at the grid operator.",
    "replaces": (
        "To change a configuration, name the one that ends. Both numbers are the MSB's, from its "
        "confirmation. The status list shows them in the row of the old request."
    ),
    "replaces.document": "This is the document number.",
    "replaces.transaction": "This is the transaction number.",
    "switching_times": "Have a device switched on and off by a schedule.",
    "power_curve": "Have the power of a device limited by a curve.",
    "control_channel": "Type yes to get a channel for sending commands at any time.",
    "gateway_values": "Have the smart meter gateway send values straight to your server.",
    "products": "What the MSB is to fit or change.",
    "product": "",
    "url": "A link that the MSB can open.",
    "endpoint": "Ask your IT for this:",
    "uri": "your server's IPv4 address with its port, such as https://192.0.2.10:8443/",
    "ipv6_uri": "your server's IPv6 address with its port, such as https://[2001:db8::10]:8443/",
    "issuer": "the issuer's name in your server's certificate, such as C = DE, CN = Beispiel.CA",
    "subject": "the subject's name in your server's certificate, such as C = DE, CN = Beispiel.EMT",
    "self_service": "Type yes if you need the right to change this yourself later, and else no.",
    "thresholds": (
        "Only for a product whose name ends in THRESHOLD. To watch a second quantity, copy the "
        "three columns, and change the 1 in their headers to 2."
    ),
    "position": "The quantity to watch.",
    "upper": "Values are sent when the quantity rises above this number, in its unit.",
    "lower": "Values are sent when the quantity falls below this number, in its unit.",
    "market_locations": "Only for FURTHER_FLOW_DIRECTION: the IDs of the Marktlokationen.",
    "technical_resources": "Only for a control box: the IDs of the devices to connect to it.",
}


def note_for(levels: Iterable[tuple[str, str]]) -> str:
    """Take the path and the schema's description of each level, from the step down to the part."""
    return " ".join(" ".join(_words(*level) for level in levels).split())


def _words(path: str, description: str) -> str:
    for key in (path, path.rpartition(".")[2]):
        if key in _FOR_A_CLERK:
            return _FOR_A_CLERK[key]
    first_paragraph = description.partition("\n\n")[0]
    return _SEGMENTS.sub("", first_paragraph).replace("`", "")
