"""Sending requests on the days of one week, and tracking them."""

import reqote_builder as reqote
from tests.support.requests import BILLING

MONDAY, TUESDAY, WEDNESDAY = "2026-10-05T10:00Z", "2026-10-06T08:00Z", "2026-10-07T08:00Z"


def sent(builder=BILLING, reference="F1", at=MONDAY, **options):
    return reqote.Interchange(builder.build(), reference=reference, created_at=at, **options)


def track(files, *answers, at=WEDNESDAY):
    return reqote.Outbox(files).track(answers, at=at)


def states(tracking):
    return [(request.interchange_reference, request.state) for request in tracking.requests]
