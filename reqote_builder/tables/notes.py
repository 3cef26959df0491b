"""What a template workbook tells a clerk about each column."""

import re

from .columns import Column
from .product_sheet import PRODUCT_SHEET

# A step's docstring names its segments, as in "(LIN Z67, PIA)".
_SEGMENTS = re.compile(r" \([A-Z]{3}\b[^)]*\)")
_OUR_CODE = "Type the code, of up to three characters, under which you sent it to the MSB before."
_OF_THE_OLD = "The status list shows it in the row of the old request."
_ONLY_DIGITS = "Type only its 13 digits, and no name."
_ONLY_THE_NUMBER = "Type only the number. The sheet products has its unit."
# By the path of a key, or else by its last part. Any other key has the words of the JSON Schema.
_FOR_A_CLERK = {
    "use_case": "The kind of request. Leave it as it is.",
    "role": "NB for a grid operator, LF for a supplier. The columns are made for this role.",
    "sender": f"Your own market partner ID. {_ONLY_DIGITS}",
    "receiver": f"The market partner ID of the MSB that you ask for a quote. {_ONLY_DIGITS}",
    "document_number": (
        "Your own name for this request, such as A17, and another in each row. Answers refer to "
        "it, and by it the row is known again after you mend it. Without one, it is random."
    ),
    "contact.name": "The person or department on your side that answers the MSB's questions.",
    "customer.name": "Your customer, with whom the MSB arranges the work.",
    "tranche": "The ID of the Tranche whose values you want. Type only its 11 digits.",
    "sector": "Type Strom or Gas, but only if neither partner's ID starts with 99 or 98.",
    "window.start": "The first day on which the work may be done.",
    "window.end": "The day after the last one: for work until 31 May, type 1 June.",
    "msb_change.transaction": (
        "To start on the day on which a new MSB starts: the number under which that MSB "
        "registered at the grid operator."
    ),
    "msb_change.grid_operator": f"The market partner ID of that grid operator. {_ONLY_DIGITS}",
    "replaces.document": (
        "Only to change a configuration that you have already: the document number of the MSB's "
        f"confirmation of it, and not that of your request or order. {_OF_THE_OLD}"
    ),
    "replaces.transaction": (
        f"The transaction number in that confirmation. Type only its digits. {_OF_THE_OLD}"
    ),
    "switching_times.definition": (
        f"Have a device switched ON AND OFF by a schedule. {_OUR_CODE} A power limit goes under "
        "power_curve. If you want no schedule, leave the cell empty."
    ),
    "power_curve.definition": (
        f"Have the POWER of a device LIMITED by a curve. {_OUR_CODE} If you want no curve, leave "
        "the cell empty."
    ),
    "control_channel": "Type yes to get a channel for sending commands at any time.",
    "backend_values": "Have the MSB send values as files.",
    "gateway_values.product": "Have the smart meter gateway send values straight to your server.",
    "uri": "Ask your IT for your server's IPv4 address and port, such as https://192.0.2.10:8443/",
    "ipv6_uri": "Ask your IT for its IPv6 address and port, such as https://[2001:db8::10]:8443/",
    "issuer": "Ask your IT for the issuer in its certificate, such as C = DE, CN = Beispiel.CA",
    "subject": "Ask your IT for the subject in its certificate, such as C = DE, CN = Beispiel.EMT",
    "self_service": "Type yes if you need the right to change this yourself later, and else no.",
    "position": (
        "The quantity to watch. To watch a second one, such as another phase, use the same row: "
        "copy these three columns, and change the 1 in their headers to 2."
    ),
    "upper": f"Values are sent when the quantity rises above this. {_ONLY_THE_NUMBER}",
    "lower": f"Values are sent when the quantity falls below this. {_ONLY_THE_NUMBER}",
    "products": "What the MSB is to fit or change.",
    "market_locations": (
        "Needed for FURTHER_FLOW_DIRECTION, and only for it: the ID of the Marktlokation that it "
        "is for. Type only its 11 digits."
    ),
    "technical_resources": (
        "Needed for a control box or a further device at one, and only there: the ID of the "
        "device to connect, which starts with D."
    ),
    "url": (
        "Only if you do not supply the customer during the work: a link to the customer's "
        "Vollmacht. The cell must show the address itself, such as https://example.com/17"
    ),
    "password": "The password with which the MSB opens that link.",
}
_ABOUT_DAYS = "Type the year too, as in 1.2.2027. To repeat a day, copy it: dragging counts it up."


def note_for(path: str, description: str, *, has_list: bool) -> str:
    """Say what goes into a key. `description` is the schema's, which is for programmers."""
    key = path.removesuffix(".0")
    first_paragraph = " ".join(description.partition("\n\n")[0].split())
    own_words = _FOR_A_CLERK.get(key) or _FOR_A_CLERK.get(key.rpartition(".")[2])
    sentences = [own_words or _SEGMENTS.sub("", first_paragraph).replace("`", "")]
    if (column := Column.for_header(key)) and column.is_time:
        sentences.append(_ABOUT_DAYS)
    if has_list:
        sentences.append(f"Pick a name from the list. The sheet {PRODUCT_SHEET} explains them.")
    if path.endswith(".0"):
        sentences.append("For several, type them into the cell with commas between.")
    return " ".join(sentences)
