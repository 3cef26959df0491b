"""When a row is clear to order, if there are other deals for its location."""

from datetime import timedelta

import pytest
from freezegun import freeze_time

import reqote_builder as reqote
from reqote_builder import testing
from reqote_builder.codes import EsaBackendProduct, TechnologyProduct
from reqote_builder.tracking import rivals
from tests.support.desk import FIRST_DAY, Desk, is_clear
from tests.support.requests import (
    BILLING,
    CHANGE,
    CONFIGURATION,
    EMPTY_CONFIGURATION,
    EMPTY_ESA,
    ESA,
    GLN_US,
    GRID,
    MALO,
    OTHER_MALO,
    TAKEOVER,
    UNDATED_BILLING,
    UNDATED_CONFIGURATION,
    empty_change,
)

OPTIONAL = EMPTY_ESA.location(MALO).backend_values(
    EsaBackendProduct.MARKET_LOCATION_LOAD_PROFILE_OPTIONAL
)
MARCH = BILLING.start("2027-03-01")
ENERGY = EMPTY_ESA.location(MALO).backend_values(EsaBackendProduct.MARKET_LOCATION_ENERGY)


@pytest.fixture(autouse=True)
def late_enough():
    with freeze_time("2027-09-30"):
        yield


def at_change(transaction, definition):
    builder = UNDATED_CONFIGURATION.msb_change(transaction=transaction, grid_operator=GRID)
    return builder.switching_times(definition=definition)


CORRECTIONS = {
    "start": (TAKEOVER, TAKEOVER.start("2027-03-01"), "the start 2027-03-01, not 2027-02-01"),
    "MSB": (BILLING, BILLING.receiver(GRID), f"the MSB {GRID}"),
    "definition": (CONFIGURATION, EMPTY_CONFIGURATION.switching_times(definition="N2"), "N2"),
    "position": (CONFIGURATION, EMPTY_CONFIGURATION.control_channel(), "9991000000739"),
    "technology": (CHANGE, empty_change().products(TechnologyProduct.TRANSFORMER), "2321"),
    "end": (CHANGE, CHANGE.window("2027-02-01", "2027-06-01"), "the end 2027-06-01"),
    "mandatory product": (OPTIONAL, ESA, "9991000003056, not 9991000000747"),
}
corrections = pytest.mark.parametrize(
    ("first", "second", "difference"), CORRECTIONS.values(), ids=CORRECTIONS
)


@corrections
def test_a_corrected_request_is_not_clear(first, second, difference):
    desk = Desk()
    old, _ = desk.ask(first, 0), desk.ask(second, 1)
    desk.quote(old, 2)
    (warning,) = desk.track(2).requests[0].warnings
    assert "request A2, which may correct this" in warning and difference in warning
    assert is_clear(desk.track(2, closed=["A2"]).requests[0])


@corrections
def test_the_correction_is_clear_until_the_old_one_is_quoted_too(first, second, difference):
    desk = Desk()
    old, new = desk.ask(first, 0), desk.ask(second, 1)
    desk.quote(new, 2)
    assert is_clear(desk.track(2).requests[1])
    desk.quote(old, 2)
    assert [len(row.warnings) for row in desk.track(2).requests] == [1, 1]
    assert is_clear(desk.track(2, closed=["A1"]).requests[1])


@corrections
def test_a_correction_after_the_order_is_not_clear(first, second, difference):
    desk = Desk()
    desk.order(desk.quote(desk.ask(first, 0), 0), 0)
    desk.quote(desk.ask(second, 1), 1)
    for closed in ([], ["A1"]):
        (warning,) = desk.track(1, closed).requests[1].warnings
        assert "order O1 already" in warning


def test_closing_a_row_that_was_ordered_last_night_does_not_free_its_correction_at_once():
    desk = Desk()
    desk.order(desk.quote(desk.ask(CONFIGURATION, 0), 0), 0, reply=None)
    desk.quote(desk.ask(CONFIGURATION.start("2027-03-01"), 1), 2)
    assert [is_clear(desk.track(day, ["A1"]).requests[1]) for day in (2, 14)] == [False, True]


@pytest.mark.parametrize("fate", ["waits", "is rejected", "has lapsed"])
def test_a_correction_counts_whatever_became_of_it(fate):
    desk = Desk()
    old, new = desk.ask(TAKEOVER, 0), desk.ask(TAKEOVER.start("2027-03-01"), 1)
    if fate == "is rejected":
        desk.received.append(testing.rejection(new, created_at=new.created_at))
    elif fate == "has lapsed":
        desk.quote(new, 1)
    desk.quote(old, 14)
    assert "request A2" in desk.track(14).requests[0].warnings[0]


def test_a_correction_that_is_replaced_counts_until_it_is_closed():
    desk = Desk()
    first = desk.ask(BILLING, 0)
    desk.ask(MARCH, 1), desk.ask(MARCH, 10)
    desk.quote(first, 11)
    tracking = desk.track(11, ["A3"])
    assert tracking.requests[1].outcome == "replaced"
    assert "close A2" in tracking.requests[0].warnings[0]
    assert is_clear(desk.track(11, ["A2", "A3"]).requests[0])


def test_a_correction_that_is_declined_counts_no_more():
    desk = Desk()
    first = desk.ask(BILLING, 0)
    desk.decline(desk.quote(desk.ask(MARCH, 1), 1), 1)
    desk.quote(first, 2)
    assert is_clear(desk.track(2).requests[0])


def test_either_of_two_requests_from_one_minute_may_be_the_correction():
    for quoted in range(2):
        desk = Desk()
        desk.quote([desk.ask(BILLING, 0), desk.ask(MARCH, 0)][quoted], 0)
        (row,) = (each for each in desk.track(0).requests if each.todo == "order")
        assert "may correct this" in row.warnings[0]


def test_a_request_that_was_mended_within_its_minute_holds_nothing_back():
    desk = Desk()
    wrong = desk.ask(BILLING, 0)
    desk.received.append(testing.rejection(wrong, created_at=wrong.created_at))
    desk.quote(desk.ask(MARCH, 0), 0)
    assert sum(map(is_clear, desk.track(0).requests)) == 1


@pytest.mark.parametrize(
    ("asked", "closed", "warns"),
    [
        (MARCH, [], True),
        (MARCH, ["A1"], False),
        (BILLING, [], False),
        (UNDATED_BILLING.earliest_start("2027-03-01"), [], True),
        (UNDATED_BILLING.earliest_start("2027-01-01"), [], False),
    ],
    ids=["March", "March, closed", "February", "from March", "from January"],
)
def test_an_unasked_quote_for_another_start_than_we_want(asked, closed, warns):
    desk = Desk()
    desk.ask(asked, 0)
    desk.quote_unasked(BILLING, 0)
    (row,) = desk.track(0, closed).unasked
    assert ["A1, which wants another start" in each for each in row.warnings] == [True] * warns


@pytest.mark.parametrize("builder", [BILLING, TAKEOVER])
def test_closing_the_latest_twin_withdraws_the_wish(builder):
    desk = Desk()
    first, _ = desk.ask(builder, 0), desk.ask(builder, 10)
    desk.quote(first, 11)
    assert is_clear(desk.track(11).requests[0])
    (warning,) = desk.track(11, ["A2"]).requests[0].warnings
    assert "request A2, which is closed" in warning and "close A1 too" in warning
    desk.ask(builder, 11)
    assert is_clear(desk.track(11, ["A2"]).requests[0])


def test_a_later_twin_does_not_hide_the_correction_before_it():
    desk = Desk()
    first = desk.ask(TAKEOVER, 0)
    desk.ask(TAKEOVER.start("2027-03-01"), 1)
    desk.ask(TAKEOVER, 1.5)
    desk.quote(first, 1.5)
    assert "request A2" in desk.track(1.5).requests[0].warnings[0]


NO_RIVALS = {
    "another product of an ESA": (ESA, ENERGY),
    "another MSB of an ESA": (ESA, ESA.receiver(GRID)),
    "another ID of ours": (BILLING, BILLING.sender(GLN_US)),
    "another location": (BILLING, BILLING.location(OTHER_MALO)),
    "another use case": (BILLING, ESA),
}


@pytest.mark.parametrize("builders", NO_RIVALS.values(), ids=NO_RIVALS)
def test_what_is_no_rival(builders):
    desk = Desk()
    for builder in builders:
        desk.quote(desk.ask(builder, 0), 0)
    assert [is_clear(row) for row in desk.track(0).requests] == [True, True]


def test_a_location_that_a_quote_also_covers_counts():
    desk = Desk()
    desk.order(desk.quote(desk.ask(BILLING, 0), 0, covering=OTHER_MALO), 0)
    desk.quote(desk.ask(BILLING.location(OTHER_MALO), 1), 1)
    assert f"location {MALO}, not {OTHER_MALO}" in desk.track(1).requests[1].warnings[0]


SOON, LATER = "2026-10-06", "2027-06-01"
DAY_OF_THE_START = 119  # 2027-02-01
YEARS = {
    "a new customer": (BILLING, BILLING.start(LATER), DAY_OF_THE_START, True),
    "the old start is still ahead": (BILLING, BILLING.start(LATER), DAY_OF_THE_START - 1, False),
    "the order is 14 days old": (BILLING.start(SOON), BILLING, 14.1, True),
    "it is an hour younger": (BILLING.start(SOON), BILLING, 14, False),
    "the same start": (BILLING, BILLING.receiver(GRID), 200, False),
    "an earlier start": (BILLING, BILLING.start("2027-01-01"), 200, False),
    "a new definition": (CONFIGURATION, CONFIGURATION.start(LATER), 200, True),
    "the next change of MSB": (at_change("T1", "A"), at_change("T2", "B"), 200, True),
    "the same change of MSB": (at_change("T1", "A"), at_change("T1", "B"), 200, False),
    "values once": (ESA, ESA.start(LATER), 200, True),
    "a takeover": (TAKEOVER, TAKEOVER.start(LATER), 200, False),
    "a technology change": (CHANGE, CHANGE.window(LATER, "2027-08-01"), 200, False),
}


@pytest.mark.parametrize(("first", "second", "day", "is_bygone"), YEARS.values(), ids=YEARS)
def test_when_an_order_is_bygone(first, second, day, is_bygone):
    desk = Desk()
    desk.order(desk.quote(desk.ask(first, 0), 0), 0)
    desk.quote(desk.ask(second, day), day)
    row = desk.track(day).requests[1]
    assert row.todo == "order" and is_clear(row) == is_bygone


@pytest.mark.parametrize(
    "how", [{"delivery": "subscription"}, {"start": "2027-06-01"}, {"reply": None}], ids=str
)
def test_how_it_was_ordered_can_keep_an_order_from_being_bygone(how):
    desk = Desk()
    desk.order(desk.quote(desk.ask(ESA, 0), 0), 0, **how)
    desk.quote(desk.ask(ESA.start(LATER), 300), 300)
    assert "order O1" in desk.track(300).requests[1].warnings[0]


def test_a_bygone_order_does_not_hide_an_older_one_that_starts_later():
    desk = Desk()
    desk.order(desk.quote_unasked(BILLING.start(LATER), 0), 0)
    desk.order(desk.quote_unasked(BILLING.start(SOON), 1), 1)
    desk.quote_unasked(BILLING, 2)
    assert "order O1" in desk.track(2).unasked[2].warnings[0]


@pytest.mark.parametrize("start", ["2027-02-01", LATER], ids=["the same start", "next year's"])
def test_a_changed_price_tells_the_old_one_and_what_a_decline_does(start):
    desk = Desk()
    desk.order(desk.quote_unasked(BILLING, 0, "0.05"), 0)
    desk.quote_unasked(BILLING.start(start), 15, "0.09")
    row = desk.track(15).unasked[1]
    assert "order O1 was for: 0.05 EUR" in row.advice and is_clear(row) == (start == LATER)
    assert all("otherwise ask the MSB" in warning for warning in row.warnings)
    declining = reqote.decline(row, "A06").created_at(FIRST_DAY + timedelta(4))
    assert "A decline can end that billing" in declining.build().warnings[-1].text


def test_a_first_quote_is_declined_without_a_warning():
    desk = Desk()
    desk.quote_unasked(BILLING, 0)
    assert not reqote.decline(desk.track(0).unasked[0], "A03").created_at(FIRST_DAY).problems()


@pytest.mark.parametrize(
    ("builder", "day", "words"),
    [
        (CONFIGURATION, 29, None),
        (CONFIGURATION, 30, "it is from 2026-10-05"),
        (CHANGE.window("2026-10-10", "2027-01-01"), 4, None),
        (CHANGE.window("2026-10-10", "2027-01-01"), 5, "start on 2026-10-10 has passed"),
    ],
    ids=["29 days", "30 days", "before the start", "after it"],
)
def test_a_quote_without_a_deadline_goes_stale(builder, day, words):
    desk = Desk()
    desk.quote(desk.ask(builder, 0), 0)
    (row,) = desk.track(day).requests
    assert row.todo == "order"
    assert [words in each for each in row.warnings] == ([True] if words else [])


def test_a_failed_order_for_an_unasked_quote_ends_once_it_has_lapsed_and_has_a_later_rival():
    desk = Desk()
    desk.order(desk.quote_unasked(BILLING, 0), 0, testing.rejection)
    assert desk.track(20).unasked[0].todo == "mend"
    desk.ask(BILLING, 1)
    assert desk.track(1).unasked[0].todo == "mend"
    tracking = desk.track(20)
    assert (tracking.unasked[0].outcome, tracking.unmatched) == ("replaced", ())


def test_two_failed_orders_are_not_both_clear_to_try_again():
    desk = Desk()
    desk.order(desk.quote(desk.ask(BILLING, 0), 0), 0, testing.rejection)
    desk.order(desk.quote_unasked(BILLING, 1), 1, testing.rejection)
    tracking = desk.track(30)
    rows = [*tracking.requests, *tracking.unasked]
    assert [(row.todo, len(row.warnings)) for row in rows] == [("mend", 1), ("mend", 1)]


def test_in_billing_a_failed_order_keeps_its_warning_until_a_newer_quote_is_ordered():
    desk = Desk()
    file = desk.ask(BILLING, 0)
    desk.order(desk.quote(file, 0), 0)
    desk.order(desk.quote(file, 1, "0.09"), 1, testing.rejection)
    (warning,) = desk.track(30).requests[0].warnings
    assert "turned down order O2 for quote Q2, which has lapsed" in warning
    desk.order(desk.quote_unasked(BILLING.start(LATER), 31), 31)
    assert not desk.track(31).requests[0].warnings


def test_a_number_is_sent_again_only_under_the_same_id_of_ours():
    desk = Desk()
    first = desk.ask(BILLING, 0)
    desk.received.append(testing.rejection(first, created_at=first.created_at))
    message = BILLING.sender(GLN_US).document_number("A1").build()
    desk.sent.append(reqote.Interchange(message, created_at=FIRST_DAY + timedelta(1)))
    assert [row.todo for row in desk.track(1).requests] == ["mend", "wait"]
    assert [row.outcome for row in desk.track(1, ["A1"]).requests] == ["closed", "closed"]


def test_a_failed_decline_warns_only_while_its_quote_is_open():
    desk = Desk()
    file = desk.ask(BILLING, 0)
    desk.order(desk.quote(file, 0), 0)
    desk.decline(desk.quote(file, 1, "0.09"), 1, testing.rejection)
    assert "turned down decline O2" in " ".join(desk.track(2).requests[0].warnings)
    assert not desk.track(30).requests[0].warnings


def test_a_later_start_in_the_quote_alone_makes_no_order_bygone():
    desk = Desk()
    desk.order(desk.quote(desk.ask(BILLING, 0), 0), 0)
    quote = desk.quote(desk.ask(BILLING.receiver(GRID), 200), 200)
    desk.received[-1] = quote.replace(b"203:202701312300", b"203:202705312200")
    row = desk.track(200).requests[1]
    assert row.differences and "order O1 already" in row.warnings[0]


@pytest.mark.parametrize("is_placed_again", [True, False])
def test_a_doubt_ends_once_the_next_order_is_confirmed(is_placed_again):
    desk = Desk()
    quote = desk.quote_unasked(BILLING, 0)
    desk.order(quote, 0)
    desk.received.append(testing.rejection(desk.sent[0], created_at=FIRST_DAY + timedelta(1)))
    if is_placed_again:
        desk.order(quote, 2)
    desk.quote_unasked(BILLING.start(LATER), 100)
    assert is_clear(desk.track(100).unasked[1]) == is_placed_again


def test_an_order_without_a_start_or_a_deadline_does_not_wait_for_ever():
    desk = Desk()
    desk.order(desk.quote(desk.ask(at_change("T1", "A"), 0), 0), 0, testing.acknowledgement)
    assert [(row.todo, row.warnings) for row in desk.track(89).requests] == [("wait", ())]
    (warning,) = desk.track(90).requests[0].warnings
    assert warning.startswith("90 days have passed, and the MSB has not decided on order O1.")


def test_too_many_rivals_are_not_compared_and_none_is_clear(monkeypatch):
    monkeypatch.setattr(rivals, "MOST_RIVALS", 3)
    desk = Desk()
    for year in (2027, 2028, 2029):
        desk.order(desk.quote_unasked(BILLING.start(f"{year}-01-01"), 0), 0)
    desk.quote_unasked(BILLING.start("2030-01-01"), 15)
    (warning,) = desk.track(15).unasked[3].warnings
    assert "too many to compare. A person must accept" in warning
    monkeypatch.setattr(rivals, "MOST_RIVALS", 4)
    assert is_clear(desk.track(15).unasked[3])


@pytest.mark.parametrize("closed", ["A1", "A2"])
def test_closing_one_of_two_twins_from_one_minute_withdraws_nothing(closed):
    desk = Desk()
    files = {"A1": desk.ask(BILLING, 0), "A2": desk.ask(BILLING, 0)}
    (kept,) = files.keys() - {closed}
    desk.quote(files[kept], 1)
    (row,) = (each for each in desk.track(1, [closed]).requests if each.document_number == kept)
    assert is_clear(row)


def test_an_order_whose_start_is_ahead_may_wait_longer_than_90_days():
    desk = Desk()
    desk.order(desk.quote(desk.ask(CHANGE, 0), 0), 0, testing.acknowledgement)
    (before,), (after,) = (desk.track(day).requests for day in (100, 125))
    assert (before.todo, before.warnings) == ("wait", ())
    assert "The start on 2027-02-01 has passed" in after.warnings[0]


def test_each_kind_of_difference_reads_well():
    desk = Desk()
    desk.quote(desk.ask(BILLING, 0), 1, "0.06")
    desk.quote(desk.ask(BILLING.start("2027-03-01"), 1), 2)
    assert desk.track(2).requests[0].warnings[0].split(". ")[1:4] == [
        "That has the start 2027-03-01, not 2027-02-01",
        "That quote says: prices as in the price sheet",
        "This one says: 0.06 EUR per piece, 0.06 EUR per day",
    ]


@pytest.mark.parametrize("other_msb", [False, True])
def test_within_one_minute_a_rejected_request_stands_before_its_successor(other_msb):
    mended = BILLING.receiver(GRID) if other_msb else BILLING.location(OTHER_MALO)
    for references in ("AB", "BA"):
        files = [
            reqote.Interchange(builder.build(), reference=reference, created_at=FIRST_DAY)
            for builder, reference in zip((BILLING, mended), references, strict=True)
        ]
        rows = (
            reqote.Outbox(files).track(testing.rejection(files[0], created_at=FIRST_DAY)).requests
        )
        assert [row.interchange_reference for row in rows] == list(references)
