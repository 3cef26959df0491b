"""The 0 of a German area code is not dialled after +49."""

import pytest

import reqote_builder as reqote
from tests.support.files import changed
from tests.support.requests import BILLING, IN_1_3, found


def phone(builder, number):
    return builder.contact("Team", phone=number).build().request.contact.phone


@pytest.mark.parametrize(
    "number", ["+49 (030) 5550100", "0049 030 5550100", "+49 (0)30 5550100", "+490305550100"]
)
def test_building_drops_it(number):
    assert phone(BILLING, number) == "+49305550100"


def test_other_countries_and_older_editions_keep_it():
    assert phone(BILLING, "+39 06 5550100") == "+39065550100"
    assert phone(BILLING.created_at(IN_1_3), "+49 030 1") == "+49 030 1"


def test_a_file_and_its_stored_dict_still_give_their_message():
    (message,) = reqote.read(changed("t@example.org:EM", "?+490305550100:TE", BILLING)).messages
    assert (message.request.contact.phone, message.warnings) == ("+490305550100", ())
    rebuilt = reqote.from_dict(message.to_dict())
    assert rebuilt == message and found(rebuilt.warnings) == [("phone", "contact.phone")]
    assert reqote.revise(message).build().request.contact.phone == "+49305550100"
