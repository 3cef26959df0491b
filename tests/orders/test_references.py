"""A script that runs twice makes the same order again, and not a second one."""

import pytest

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.requests import BILLING, GRID, OTHER_MALO, TAKEOVER
from tests.support.stories import accept, ask, contrl_for, on, quote, reply, track

REQUEST = ask(TAKEOVER, "A1", 5)
QUOTE = quote(REQUEST, "Q1", 6, devices=["meter", "transformer"])
(ROW,) = track([REQUEST], [QUOTE], 6).requests
FIRST = accept(ROW).created_at(on(6, "11:00")).build()


def references(order):
    return {order.document_number, order.to_edifact().split("+")[1], order.reference}


def order_for(builder, number="Q1", day=6, **options):
    file = ask(builder, "A1", 5, **options)
    (row,) = track([file], [quote(file, number, day)], day).requests
    return accept(row).created_at(on(day)).build()


def test_on_the_same_day_write_refuses_it(tmp_path):
    FIRST.write(tmp_path)
    with pytest.raises(FileExistsError):
        accept(ROW).created_at(on(6, "15:00")).build().write(tmp_path)


def test_on_a_later_day_the_two_files_count_as_one():
    again = accept(ROW).created_at(on(7)).build()
    answers = [QUOTE, reply(testing.confirmation, FIRST, 7), contrl_for(again, on(7))]
    tracking = track([REQUEST, again, FIRST], answers, 8)
    (row,) = tracking.requests
    assert references(again) == references(FIRST) and again.filename != FIRST.filename
    assert (row.outcome, row.warnings, row.order.sent_at) == ("confirmed", (), FIRST.created_at)
    assert not tracking.unmatched and not tracking.unread


def test_the_order_after_a_rejected_one_is_a_new_one():
    (row,) = track([REQUEST, FIRST], [QUOTE, reply(testing.rejection, FIRST, 6)], 7).requests
    assert references(accept(row).created_at(on(7)).build()).isdisjoint(references(FIRST))


def test_whatever_else_differs_gives_other_references():
    file = ask(BILLING, "A1", 5)
    (row,) = track([file], [quote(file, "Q1", 6)], 6).requests
    orders = [
        FIRST,
        accept(ROW).devices(2).build(),
        order_for(TAKEOVER),
        order_for(TAKEOVER.location(testing.identifier("metering_location", 1))),
        order_for(BILLING),
        order_for(BILLING, number="Q2"),
        order_for(BILLING, day=7),
        order_for(BILLING, test=True),
        order_for(BILLING.receiver(GRID)),
        order_for(BILLING.location(OTHER_MALO)),
        reqote.decline(row, "A01").build(),
        reqote.decline(row, "A02").build(),
    ]
    assert len(set().union(*map(references, orders))) == 3 * len(orders)


def test_for_an_answer_they_stay_random():
    (answer,) = ROW.answers
    assert references(accept(answer).build()).isdisjoint(references(accept(answer).build()))


def test_an_order_names_its_reference_as_an_interchange_does():
    assert accept(ROW).interchange_reference("F-7").build().reference == "F-7"
