"""Which quote an order is for, if the MSB gives several the same number."""

from reqote_builder import testing
from reqote_builder.tracking import linking
from tests.support.requests import BILLING, ESA, OTHER_MALO
from tests.support.stories import ask, order, quote, track


def orders_of(tracking):
    return [row.order and row.order.document_number for row in tracking.requests]


def test_an_order_weighs_only_the_quotes_at_its_location(monkeypatch):
    locations = [testing.identifier("market_location", number) for number in range(9)]
    files = [ask(BILLING.location(each), f"A{n}", 5) for n, each in enumerate(locations)]
    quotes = [quote(file, "Q1", 6) for file in files]
    orders = [order(each, f"O{n}", 7) for n, each in enumerate(quotes)]
    weighed, real = [], linking._quotes_meant
    monkeypatch.setattr(
        linking, "_quotes_meant", lambda o, named: weighed.append(len(named)) or real(o, named)
    )
    assert orders_of(track([*files, *orders], quotes, 7)) == [f"O{n}" for n in range(9)]
    assert weighed == [1] * 9


def test_the_use_case_counts_before_the_location():
    values, billing = ask(ESA, "A1", 5), ask(BILLING.location(OTHER_MALO), "A2", 5)
    at_the_location_of_the_values = order(quote(ask(BILLING, "A3", 5), "Q1", 6), "O1", 7)
    files = [values, billing, at_the_location_of_the_values]
    assert orders_of(track(files, [quote(values, "Q1", 6), quote(billing, "Q1", 6)], 7)) == [
        None,
        "O1",
    ]


LIVE, TRIAL = ask(ESA, "A1", 5), ask(ESA.location(OTHER_MALO), "A2", 5, test=True)
FOR_LIVE, FOR_TRIAL = quote(LIVE, "Q1", 6), quote(TRIAL, "Q1", 6)


def test_a_test_quote_with_the_number_of_a_live_one_is_no_confusion():
    rows = track([LIVE, TRIAL], [FOR_LIVE, FOR_TRIAL], 7).requests
    assert [(row.todo, row.warnings) for row in rows] == [("order", ())] * 2


def test_each_order_goes_to_the_quote_with_its_test_mark():
    live, trial = order(FOR_LIVE, "O1", 7), order(FOR_TRIAL, "O2", 7)
    assert orders_of(track([LIVE, TRIAL, live], [FOR_LIVE, FOR_TRIAL], 7)) == ["O1", None]
    assert orders_of(track([LIVE, TRIAL, trial], [FOR_LIVE, FOR_TRIAL], 7)) == [None, "O2"]
    assert orders_of(track([LIVE, trial], [FOR_LIVE], 7)) == [None]
