"""The recipe in docs/applications.md sends each wish once, however often it runs."""

import pytest

import reqote_builder as reqote
from tests.support.requests import BILLING, OTHER_MALO, ROOT
from tests.support.stories import ask, order, quote

WISH = reqote.revise(BILLING.build())
WISHES = {"W1": WISH, "W2": WISH.location(OTHER_MALO)}


@pytest.fixture
def send(tmp_path, monkeypatch, today):
    """Run the recipe, and return the document numbers that the gateway has got so far."""
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "applications.md").read_text("utf-8")
    block = page.partition("## A script that runs again")[2].split("```")[1]
    exec(block.removeprefix("python").partition("\nwish = ")[0], names := {})

    def send(wishes):
        names["send_what_is_new"](wishes)
        files = map(reqote.read, tmp_path.glob("as4/out/*"))
        return sorted(file.messages[0].document_number for file in files)

    return send


def test_the_first_run_makes_the_folder_and_the_second_sends_only_what_is_new(send, capsys):
    assert send({"W1": WISH}) == ["W1"]
    assert send(WISHES) == send(WISHES) == ["W1", "W2"] and capsys.readouterr().out == ""


def test_an_edited_row_is_reported_in_every_run(send, capsys):
    send(WISHES)
    for _ in range(2):
        assert send(WISHES | {"W2": WISH.start("2027-03-01")}) == ["W1", "W2"]
        assert capsys.readouterr().out.startswith("W2 was edited")


def test_an_unread_record_stops_it(send, tmp_path):
    send({"W1": WISH})
    (record,) = (tmp_path / "record").iterdir()
    record.write_bytes(record.read_bytes()[:-30])
    with pytest.raises(SystemExit, match="cut off"):
        send(WISHES)
    assert len(list(tmp_path.glob("as4/out/*"))) == 1


def test_an_old_order_does_not_stop_it_and_a_test_file_does_not_count(send):
    order(quote(ask(BILLING, "A1", 5), "Q1", 6), "O1", 7).write("record")
    ask(BILLING, "W1", 5, test=True).write("record")
    assert send(WISHES) == ["W1", "W2"]
