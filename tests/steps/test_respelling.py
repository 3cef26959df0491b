"""A text that ISO 8859-1 cannot hold stays an error, which offers a spelling that it can."""

import attrs
import pytest

import reqote_builder as reqote
from tests.support.requests import BILLING, ENDPOINT, ESA, SUPPLIER_CHANGE, esa_gateway, threshold

THROUGH_RESPELL = "To get one that fits, pass it through respell()."


def named(name):
    return BILLING.contact(name, email="t@example.org")


def cure_of(builder):
    (problem,) = builder.problems()
    assert (problem.rule, problem.severity) == ("character", "error")
    return problem.text.partition("ISO 8859-1. ")[2]


@pytest.mark.parametrize(
    ("name", "spelling"),
    [
        ("Işık Güneş Enerji", "Isik Günes Enerji"),
        ("İzmir Çağ", "Izmir Çag"),
        ("I\u0307zmir i\u0307", "Izmir i"),
        ("Stadtwerke Łódź", "Stadtwerke Lódz"),
        ("Đà Nẵng Győr", "Dà Nang Gyor"),
        ("„Nord“ – d’Or «Süd»", '"Nord" - d\'Or «Süd»'),
        ("Œuvre für 5 € … GROẞ", "Oeuvre für 5 EUR ... GROSS"),
        ("Mu\u0308ller \r\n\t\r\n Łódź\tNord  Süd", "Müller Lódz Nord  Süd"),
        ("„Groß“", '"Groß"'),
    ],
)
def test_only_what_does_not_fit_is_changed(name, spelling):
    assert cure_of(named(name)) == f"{THROUGH_RESPELL} This spelling would do: {spelling}"
    assert reqote.respell(name) == spelling
    assert named(spelling).build().request.contact.name == spelling


def test_a_long_text_is_offered_whole():
    assert cure_of(ESA.note("ab " * 700 + "ż")).endswith(": " + "ab " * 700 + "z")


@pytest.mark.parametrize(
    "name", ["Łódź ™", "Москва", "ǲ", "\u0307", "Ł" * 300, "€" * 100, "Aâ€“B"], ids=ascii
)
def test_none_is_offered_unless_all_of_it_is_obvious_and_fits(name):
    assert cure_of(named(name)) == "Replace it."


@pytest.mark.parametrize(
    "builder",
    [
        SUPPLIER_CHANGE.power_of_attorney("https://example.org/v", password="Łódź"),
        SUPPLIER_CHANGE.power_of_attorney("https://example.org/Łódź", password="a"),
        BILLING.contact("A", email="Łódź@example.org"),
        esa_gateway(threshold(), endpoint=attrs.evolve(ENDPOINT, uri="https://Łódź.example:1")),
        esa_gateway(threshold(), endpoint=attrs.evolve(ENDPOINT, subject="L = Łódź")),
    ],
    ids=["password", "link", "e-mail", "target", "certificate"],
)
def test_what_must_stay_exact_gets_none(builder):
    assert "Lódz" not in cure_of(builder)


@pytest.mark.parametrize(
    "text", ["GroÃŸ", "BÃ¼ro Ł", "â€œNordâ€œ", "AyÅŸe", "5 â‚¬", "a\x85"], ids=ascii
)
def test_text_that_was_decoded_wrongly_stays_an_error(text):
    assert reqote.respell(text) == text and named(text).problems()[0].severity == "error"


@pytest.mark.parametrize("value", [None, 17, b"\xc5\x81", ["Ł"]])
def test_what_is_no_text_stays(value):
    assert reqote.respell(value) is value


def test_a_character_without_a_substitute_stays_for_the_step_to_report():
    assert reqote.respell("王 Łu") == "王 Lu"


def test_a_long_run_of_accents_is_composed_piece_by_piece():
    assert reqote.respell("u\u0308" + "\u0316\u0334" * 500 + "a\u0308") == "üä"


def test_a_line_break_is_called_so_and_the_command_names_no_function(build):
    (problem,) = ESA.note("eins\r\nzwei").problems()
    assert "a line break" in problem.text and problem.text.endswith(": eins zwei")
    errors = build("start;contact.name\n1.2.2027;Łu")[2]
    assert "would do: Lu" in errors and "respell" not in errors
