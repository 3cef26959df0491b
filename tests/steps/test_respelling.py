"""A text that ISO 8859-1 cannot hold stays an error, which offers a spelling that it can."""

import attrs
import pytest

from tests.support.requests import BILLING, ENDPOINT, ESA, SUPPLIER_CHANGE, esa_gateway, threshold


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
    ],
)
def test_only_what_does_not_fit_is_changed(name, spelling):
    assert cure_of(named(name)) == f"This spelling would do: {spelling}"
    assert named(spelling).build().request.contact.name == spelling


def test_a_long_text_is_offered_whole():
    assert cure_of(ESA.note("ab " * 700 + "ż")).endswith(": " + "ab " * 700 + "z")


@pytest.mark.parametrize(
    "name", ["Łódź €", "Москва", "Œuvre", "ǲ", "Ł\tx", "\u0307", "Ł" * 300], ids=ascii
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
