"""A contact that nobody can reach still builds, but with a warning."""

import pytest

import reqote_builder as reqote
from tests.support.requests import BILLING, IN_1_3, SUPPLIER_CHANGE, found, refusal

UNREACHABLE = [
    ("phone", "030 5550-100/-101", "two numbers"),
    ("phone", "0221/55501/55502", "two numbers"),
    ("phone", "089 12345/12346", "two numbers"),  # the fewest digits that count as a whole number
    ("fax", "+49 (0)221 55501 / 55502", "two numbers"),
    ("phone", "+49", "too short"),
    ("mobile", "0171", "too short"),
    ("phone", "+4930555010049305550101", "at most 15"),
    ("phone", "+0049305550100", "not both"),
    ("phone", "+ 0049 30 5550100", "not both"),
    ("phone", "+4900305550100", "area code"),
    ("email", "MailTo:lf@example.com", "mailto:"),
    ("email", "<lf@example.com>", "angle brackets"),
    ("email", "lf@example.com.", "stray dot"),
    ("email", ".lf@example.com", "stray dot"),
    ("email", "lf.@example.com", "stray dot"),
    ("email", "lf@example..com", "stray dot"),
    ("email", "vor.name@example", "no dot after"),
    ("email", "lf@exam\xadple.com", "U+00AD"),
    ("email", "lf@example.com)", "no domain has"),
    ("email", "E-Mail:lf@example.com", "before the @"),
]


@pytest.mark.parametrize(("medium", "address", "words"), UNREACHABLE)
def test_a_warning_says_why(medium, address, words):
    message = BILLING.contact("Team", **{medium: address}).build()
    rule = "email" if medium == "email" else "phone"
    assert found(message.warnings) == [(rule, f"contact.{medium}")]
    assert words in message.warnings[0].text
    assert reqote.from_dict(message.to_dict()) == message


@pytest.mark.parametrize(
    ("medium", "address"),
    [
        ("phone", "030/555 01-00"),
        ("phone", "+49 (0)33203 / 55501"),
        ("phone", "+49/30/555/0100"),
        ("phone", "030 5550100/"),
        ("phone", "089/12345/678"),
        ("phone", "0171 / 1234 / 5678"),
        ("phone", "089 1234/5678"),
        ("phone", "+683 4002"),
        ("email", "o'neill+msb@stadtwerke-münchen.example"),
        ("email", "a.b.c.d.e@mail.eu.example.co.uk"),
        ("email", '"team(msb)"@example.com'),
        ("email", "msb.team@[192.0.2.1]"),
    ],
)
def test_what_is_only_unusual_is_silent(medium, address):
    assert not BILLING.contact("Team", **{medium: address}).problems()


@pytest.mark.parametrize(
    "number", ["tel:+49-30-5550100", "TEL:030 5550100", "tel: +49 (0)30 5550100"]
)
def test_a_phone_number_may_be_a_link(number):
    message = BILLING.contact("Team", phone=number).build()
    assert message.request.contact.phone == "+49305550100" and not message.warnings


def test_a_customer_is_checked_too():
    assert found(SUPPLIER_CHANGE.customer("A", mobile="+49").problems()) == [
        ("phone", "customer.mobile")
    ]


def test_an_edition_that_takes_any_text_does_not_warn():
    assert not BILLING.created_at(IN_1_3).contact("A", phone="+49", email="<a>").problems()


@pytest.mark.parametrize("character", ["\ufe0e", "\u202a", "\u200b", "\xad", "\t", "\uff13"])
def test_an_error_names_a_character_that_cannot_be_seen(character):
    error = refusal(BILLING.contact("Team", phone=f"+49{character}305550100").build)
    assert f"U+{ord(character):04X}" in str(error)
