"""The recipe in docs/applications.md must never make a finished quote look open."""

import sqlite3
from types import SimpleNamespace

import pytest

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.requests import BILLING, ROOT

MONDAY, TUESDAY, NEXT_MONTH = "2026-11-02T09:00Z", "2026-11-03T09:00Z", "2026-12-01T09:00Z"
REQUEST = reqote.Interchange(BILLING.created_at(MONDAY).build(), created_at=MONDAY)


@pytest.fixture
def recipe(tmp_path, monkeypatch):
    """Its functions, with a request that was sent and quoted."""
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "applications.md").read_text("utf-8")
    exec(page.partition("## A database")[2].split("```")[1].removeprefix("python"), names := {})
    names["send"](REQUEST)
    names["receive"](testing.quote(REQUEST, "0.05", created_at=MONDAY))
    yield SimpleNamespace(**names)
    names["database"].close()


def only_row(recipe, at):
    tracking = recipe.track(at)
    assert not (tracking.unasked or tracking.unmatched or tracking.unread)
    (row,) = tracking.requests
    return row


def test_a_confirmed_quote_stays_confirmed(recipe):
    order = reqote.accept(only_row(recipe, TUESDAY)).created_at(TUESDAY).build()
    recipe.send(order)
    assert only_row(recipe, TUESDAY).todo == "wait"
    recipe.receive(testing.confirmation(order, created_at=TUESDAY))
    assert [only_row(recipe, at).outcome for at in (TUESDAY, NEXT_MONTH)] == ["confirmed"] * 2


def test_a_second_worker_sends_nothing_even_on_another_day(recipe, tmp_path):
    builder = reqote.accept(only_row(recipe, MONDAY))
    recipe.send(builder.created_at(MONDAY).build())
    with pytest.raises(sqlite3.IntegrityError):
        recipe.send(builder.created_at(TUESDAY).build())
    assert len(list(tmp_path.glob("as4/out/ORDERS*"))) == 1


def test_a_fresh_quote_after_a_lapse_is_offered(recipe):
    assert only_row(recipe, NEXT_MONTH).outcome == "lapsed"
    recipe.receive(testing.quote(REQUEST, "0.07", created_at=NEXT_MONTH))
    row = only_row(recipe, NEXT_MONTH)
    assert (row.todo, str(row.quote.positions[0].prices[0].amount)) == ("order", "0.07")
