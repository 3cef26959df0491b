"""Print, as JSON, what becomes of one request on both sides of a made-up edition's start."""

import json
import re
import sys

from freezegun import freeze_time

from tests.support.todays_output import add_a_future_edition

BEFORE, AFTER = "2040-03-29 09:00", "2040-04-02 09:00"


def across_the_cut_over(sent, gateway):
    import reqote_builder as reqote
    from reqote_builder import testing
    from tests.support.requests import BILLING, CHANGE

    wish = BILLING.without("created_at").start("2040-06-01").document_number("A1")
    with freeze_time(BEFORE), reqote.Record(sent, gateway=gateway) as record:
        old = reqote.read(record.write_once(wish).path)
    with freeze_time(AFTER), reqote.Record(sent, gateway=gateway) as record:
        resent = reqote.Interchange(wish.build())
        change = reqote.Interchange(
            CHANGE.without("created_at").window("2040-07-02", "2040-07-31").build()
        )
        answers = testing.quote(change), testing.acknowledgement(resent)
        tracking = reqote.Outbox([old, resent]).track(testing.quote(resent))
        return {
            "codes": [re.search(rb"BGM\+(...)", f.to_bytes())[1].decode() for f in (old, resent)],
            "read_back": [reqote.read(f.to_bytes()) == f for f in (old, resent)],
            "written_again": record.write_once(wish).written,
            "states": [row.state for row in tracking.requests],
            "unmatched": len(tracking.unmatched),
            "answers": [re.search(rb"UN:([^']+)'", each)[1].decode() for each in answers],
            "quote_has_contact": b"CTA" in answers[0],
        }


if __name__ == "__main__":
    add_a_future_edition()
    print(json.dumps(across_the_cut_over(*sys.argv[1:])))
