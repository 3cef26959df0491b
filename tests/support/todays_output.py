"""Print what the package says on a fixed day. With "future", a later edition is added first.

It runs in a process of its own, since most modules take the editions when they are imported.
"""

import io
import re
import sys
from datetime import date

import openpyxl
from attrs import evolve
from freezegun import freeze_time

from reqote_builder.guides import common, editions
from reqote_builder.guides.guide import Guide
from reqote_builder.market.times import day_start

START = date(2040, 4, 1)


def add_a_future_edition():
    """It has a new version, a new BGM code for a 35002, no note, and a contact in a 35005 again."""
    last = editions.EDITIONS[-1]
    codes = {code.replace("Z29", "Z99"): name for code, name in last.guide.codes("BGM").items()}
    kept = [each for each in last.guide.message.members[2:] if each.key != "FTX+ACB"]
    guide = Guide("9.9", [common.header("9.9"), common.document(codes), *kept])
    future = evolve(last, guide=guide, handbook="9", start=day_start(START), without_contact=())
    editions.EDITIONS = editions.in_succession(
        *editions.EDITIONS, future, next_possible_change=date(2041, 4, 1)
    )
    from reqote_builder.use_cases.msb_billing import MsbBilling

    MsbBilling.document_codes["Z99"] = "35002"

    from reqote_builder.testing.answer_files import _VERSIONS_FROM

    _VERSIONS_FROM[START] = {"QUOTES": "9.9"}


def todays_output():
    import reqote_builder as reqote
    from reqote_builder import testing
    from reqote_builder.catalogue import REQUEST_TYPES
    from reqote_builder.tables.template_workbook import template_workbook
    from tests.support import requests, stories
    from tests.support.command import run
    from tests.support.files import changed, verdict

    with_contact = requests.CHANGE.contact("Technik", email="t@example.org")
    for builder in (
        requests.ESA.note("Bitte").without("created_at"),
        reqote.revise(requests.BILLING.build()).receiver("17").without("start"),
        reqote.revise(requests.CHANGE.build()).products("GRID_STATE_ONCE"),
        reqote.revise(requests.CHANGE.build()).location(requests.SR),
        reqote.revise(requests.ESA.created_at(requests.IN_1_3).build()).location(requests.MELO),
        with_contact,
        with_contact.version("1.3"),
        with_contact.created_at(requests.IN_1_3),
        requests.BILLING.version("7"),
    ):
        yield builder.problems()

    for version in ("", "7"):
        file = changed(":1.3c'", f":{version}'")
        yield reqote.check(file).problems, verdict(file)

    asked = stories.ask(requests.ESA, "A1", 5)
    order = stories.order(offer := stories.quote(asked, "Q1", 6), "O1", 7)
    for answer in (offer, testing.acknowledgement(order), testing.confirmation(order)):
        yield re.findall(rb"UNH[^']*", answer)

    for use_case, role in {"esa_values": None, "technology_change": "NB"}.items():
        yield run("schema", "--columns", use_case)
        book = openpyxl.load_workbook(io.BytesIO(template_workbook(REQUEST_TYPES[use_case], role)))
        yield [cell.comment.text for cell in book["requests"][1]], list(book["template"].values)

    if editions.EDITIONS[-1].start == day_start(START):
        with freeze_time("2040-06-01"):
            print(with_contact.without("created_at").build().version, file=sys.stderr)


if __name__ == "__main__":
    if sys.argv[1:] == ["future"]:
        add_a_future_edition()
    with freeze_time("2026-12-18 09:00"):
        print(*map(ascii, todays_output()), sep="\n")
