"""Changing a configuration: `replaces` reads the MSB's numbers from the old one's row."""

import json
import pickle

import pytest

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.command import run
from tests.support.desk import Desk
from tests.support.requests import BILLING, CONFIGURATION, GRID, NELO, ROOT, found, segments
from tests.support.stories import ask, order, quote, reply, track, with_number

ASKED = ask(CONFIGURATION, "A1", 5)
QUOTE = quote(ASKED, "Q1", 6)
ORDER = order(QUOTE, "O1", 6)
YES = with_number(reply(testing.confirmation, ORDER, 7), "S7").replace(b"CNI+1", b"CNI+3")
CHANGE = CONFIGURATION.without("switching_times").power_curve(definition="EV2")


def row_after(*answers):
    return track([ASKED, ORDER], [QUOTE, *answers], 8).requests[0]


def test_the_numbers_are_those_of_the_confirmation():
    builder = CHANGE.replaces(pickle.loads(pickle.dumps(row_after(YES))))
    assert {"IMD++Z55", "RFF+Z42:S7", "RFF+Z43:3"} <= set(segments(builder))
    assert builder.build() == CHANGE.replaces(document="S7", transaction=3).build()
    assert b"tracking" not in pickle.dumps(builder)


def test_a_stored_row_has_the_numbers():
    row = row_after(YES)
    stored = json.loads(json.dumps(row.to_dict()))["confirmed_as"]
    assert stored == row.confirmed_as == {"document": "S7", "transaction": "3"} and hash(row)
    expected = CHANGE.replaces(row).build()
    assert CHANGE.replaces(**stored).build() == expected
    assert reqote.from_dict(CHANGE.build().to_dict() | {"replaces": stored}) == expected
    assert "put ** before it" in CHANGE.replaces(stored).problems()[0].text
    assert row_after().confirmed_as is None and billing_row().confirmed_as is None


def test_of_several_cases_it_is_the_one_for_our_order():
    other = b"CNI+1'STS+Z21+Z43+A02:E_0529'RFF+Z13:21043'RFF+AGI:OTHER'CNI+3"
    assert "RFF+Z43:3" in segments(CHANGE.replaces(row_after(YES.replace(b"CNI+3", other))))


def test_the_advice_and_show_name_both_numbers():
    words = "give replaces the document S7 and the transaction 3"
    assert row_after(YES).advice.endswith(words)
    assert words in run("show", "-", stdin=YES)[1].decode()
    refused = YES.replace(b"Z43+A02", b"Z32+A01")
    assert "replaces" not in row_after(refused).advice + run("show", "-", stdin=refused)[1].decode()


def billing_row():
    return track([ask(BILLING, "B1", 5)], [], 5).requests[0]


MISTAKES = {
    "not confirmed": (lambda: CHANGE.replaces(row_after()), "not-allowed", "stands at 'remind'"),
    "billing": (lambda: CHANGE.replaces(billing_row()), "not-allowed", "35002"),
    "sender": (lambda: CHANGE.sender(GRID).replaces(row_after(YES)), "not-allowed", "the sender"),
    "receiver": (
        lambda: CHANGE.replaces(row_after(YES)).receiver(GRID),
        "not-allowed",
        f"not {GRID}",
    ),
    "location": (lambda: CHANGE.location(NELO).replaces(row_after(YES)), "not-allowed", "location"),
    "no CNI": (
        lambda: CHANGE.replaces(row_after(YES.replace(b"CNI+3", b"CNI"))),
        "missing",
        "lacks",
    ),
    "both": (lambda: CHANGE.replaces(row_after(YES), transaction=3), "one-of", "only the row"),
    "a number": (lambda: CHANGE.replaces("S7"), "wrong-type", "replaces(document="),
}


@pytest.mark.parametrize(("builder", "rule", "words"), MISTAKES.values(), ids=MISTAKES)
def test_a_row_that_cannot_be_replaced(builder, rule, words):
    problems = builder().problems()
    assert found(problems) == [(rule, "replaces")] and words in problems[0].text


def test_a_bad_location_is_one_problem():
    assert found(CHANGE.location("x").replaces(row_after(YES)).problems()) == [
        ("identifier", "location")
    ]


def stored_row(release):
    return pickle.loads(
        (ROOT / f"tests/stored/{release}/confirmed-configuration.pickle").read_bytes()
    )


def test_a_stored_row_has_the_numbers_from_0_6_on():
    assert "Track again" in CHANGE.replaces(stored_row("0.5")).problems()[0].text
    assert CHANGE.replaces(stored_row("0.6")).build() == CHANGE.replaces(row_after(YES)).build()


@pytest.mark.parametrize(
    ("document", "words"), [("S7", "This replaces order O1"), ("O1", "it too")]
)
def test_the_warning_tells_a_replacement_from_a_second_configuration(document, words):
    again = ask(CHANGE.replaces(document=document, transaction=3), "A2", 9)
    row = track([ASKED, ORDER, again], [QUOTE, YES, quote(again, "Q2", 12)], 12).requests[1]
    (warning,) = row.warnings
    assert words in warning and reqote.accept(row).problems()


def advice_after(*builders, ordered_on=None):
    """Ask for each on a day of its own, and have it confirmed."""
    desk = Desk()
    quotes = [desk.quote(desk.ask(builder, day), day) for day, builder in enumerate(builders)]
    for offer, day in zip(quotes, ordered_on or range(len(quotes)), strict=True):
        desk.order(offer, day)
    return [row.advice.rpartition("; ")[2] for row in desk.track(9).requests]


def test_only_the_configuration_that_was_ordered_last_says_how_to_replace_it():
    second = CHANGE.replaces(document="S7", transaction=3)
    *earlier, last = advice_after(CONFIGURATION, second, CONFIGURATION.receiver(GRID))
    assert earlier == [
        f"the configuration of request {each} came after it" for each in ("A2", "A3")
    ]
    assert "give replaces" in last

    last, earlier = advice_after(CONFIGURATION, CHANGE, ordered_on=[3, 2])
    assert "give replaces" in last and "request A1 came after it" in earlier


@pytest.mark.parametrize(
    "other", [CHANGE.location(NELO), CHANGE.sender(GRID)], ids=["location", "sender"]
)
def test_another_configuration_beside_it_changes_no_advice(other):
    assert all("give replaces" in each for each in advice_after(CONFIGURATION, other))


def test_a_later_one_counts_only_once_it_is_confirmed():
    later = ask(CHANGE, "A2", 7)
    files, offer = [ASKED, ORDER, later], quote(later, "Q2", 7)
    rows = track([*files, order(offer, "O2", 7)], [QUOTE, YES, offer], 8).requests
    assert "give replaces" in rows[0].advice
