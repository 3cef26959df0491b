"""A small batch, and the messages that it must give."""

import io
import json
import zipfile

import openpyxl
from openpyxl.styles import Font

import reqote_builder as reqote
from tests.support.requests import BILLING, ENDPOINT, MALO, MELO, OTHER_MALO, SR, THEM, US

TEMPLATE = {key: value for key, value in BILLING.build().to_dict().items() if key != "start"}
del TEMPLATE["document_number"]
CSV = f"document_number,location,start,contact.name\nD1,{MALO},2027-02-01,Büro\nD2,{OTHER_MALO},2027-07-01,\n"
EXPECTED = [
    BILLING.contact("Büro", email="t@example.org").build(),
    BILLING.document_number("D2").location(OTHER_MALO).start("2027-07-01").build(),
]
REQUESTS = [message.to_dict() for message in EXPECTED]

# A template for configurations, and two rows for it.
AS_GRID_OPERATOR = {
    "use_case": "configuration",
    "role": "NB",
    "sender": US,
    "receiver": THEM,
    "contact": {"name": "Technik", "email": "t@example.org"},
}
SWITCHED = {"location": SR, "start": "1.2.2027", "switching_times.definition": "NT1"}
WATCHED = {
    "location": MELO,
    "start": "1.2.2027",
    "gateway_values.product": "GRID_STATE_THRESHOLD",
    **{
        f"gateway_values.endpoint.{part}": getattr(ENDPOINT, part)
        for part in ("uri", "ipv6_uri", "issuer", "subject")
    },
    "gateway_values.self_service": "no",
    "gateway_values.thresholds.1.position": "VOLTAGE_L1",
    "gateway_values.thresholds.1.upper": "253",
    "gateway_values.thresholds.1.lower": "207",
}


def messages_in(output):
    return [message for line in output.splitlines() for message in reqote.read(line).messages]


def many_rows(count):
    return "start\n" + "2027-02-01\n" * count


def table(*rows):
    """Return a header with the keys of all rows, and then the rows. Each is given as a dict."""
    keys = list({key: None for row in rows for key in row})
    return [keys, *([row.get(key) for key in keys] for row in rows)]


def as_csv(*rows):
    lines = (";".join(str(cell or "") for cell in line) for line in table(*rows))
    return "\n".join(lines)


def as_workbook(*rows, shared=None, struck=(), formats=None):
    """`shared` fills the sheet template. `struck` has cells such as "A2" or "template!B1"."""
    book = openpyxl.Workbook()
    for line in table(*rows):
        book.active.append(line)
    for cell, format in (formats or {}).items():
        book.active[cell].number_format = format
    if shared:
        sheet = book.create_sheet("template")
        for line in shared.items():
            sheet.append(line)
    for name in struck:
        sheet, _, cell = name.rpartition("!")
        book[sheet or "Sheet"][cell].font = Font(strike=True)
    book.save(file := io.BytesIO())
    return file.getvalue()


def rewritten(data, old, new, rename=str):
    """Make what only Excel writes, such as a formula with its saved value."""
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as target,
    ):
        parts = {name: source.read(name) for name in source.namelist()}
        assert any(old in part for part in parts.values())
        for name, part in parts.items():
            target.writestr(rename(name), part.replace(old, new))
    return file.getvalue()


def problems_in(output):
    """Return the rule, the severity and the field of each problem in --json, row by row."""
    rows = json.loads(output)
    return [[(p["rule"], p["severity"], p["field"]) for p in row["problems"]] for row in rows]
