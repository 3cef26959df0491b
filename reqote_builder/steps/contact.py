"""Checking a given contact: a name, and at least one address."""

import re
from typing import TypeVar

from attrs import fields_dict, frozen

from ..guides.common import MEDIA
from ..problems import Rule, either
from . import values
from .given import Given

_ONE_EMAIL = re.compile(r"[^@\s,;]+@[^@\s,;]+")
_PHONE = re.compile(r"\+[0-9]+")
_PHONE_PUNCTUATION = re.compile(f"[{values.BLANKS}()/.\\-\u2010-\u2013]")
_MOST_PHONE_DIGITS = 15  # ITU-T E.164
_USUAL_EMAIL = re.compile(r"[\w.+-]{1,64}@[\w-]{1,63}\.[\w.-]{1,190}", re.ASCII)
# The 0 of a German area code is not dialled after +49. In some countries, such as Italy, it is.
_TRUNK_ZERO = re.compile(r"(?<=^\+49)0(?=[1-9])")
_USUAL_PHONE = re.compile(rf"\+(?!490)[0-9]{{1,{_MOST_PHONE_DIGITS}}}")


@frozen(slots=False)
class Contact:
    name: str
    email: str | None = None
    phone: str | None = None
    other_phone: str | None = None
    mobile: str | None = None
    fax: str | None = None


@frozen(slots=False)
class Customer:
    name: str
    email: str | None = None
    phone: str | None = None
    mobile: str | None = None
    other_phone = fax = None  # the guide has no place for them


Person = TypeVar("Person", Contact, Customer)


def checked_contact(given: Given) -> Contact:
    return checked_person(given, Contact)


def checked_person(given: Given, record: type[Person]) -> Person:
    given = given.parts(record)
    name, addresses = values.checked_text(given["name"]), {}
    for medium in MEDIA.values():
        if getattr(given.value, medium, None) is not None:
            addresses[medium] = (_email if medium == "email" else _phone)(given[medium])
    if not addresses:
        names = [medium for medium in MEDIA.values() if medium in fields_dict(record)]
        media = [given.steps.wording.part.format(step=given.field, part=name) for name in names]
        given.error(Rule.MISSING, f"has no address, but COM is required. Pass {either(media)}.")
    return record(name, **addresses)


def _email(given: Given) -> str:
    if type(given.value) is str and _USUAL_EMAIL.fullmatch(given.value):
        return given.value
    address = values.checked_text(given)
    if not given.steps.edition.com_formats:
        return address
    if "@" not in address or "." not in address:
        text = "is no e-mail address, which has an @ and a dot [939]. Correct it."
        given.error(Rule.EMAIL, f"{given.shown} {text}")
    elif not _ONE_EMAIL.fullmatch(address):
        text = f"is not exactly one e-mail address {given.steps.edition.single_address}."
        text += " Pass a single one, without a name."
        given.error(Rule.EMAIL, f"{given.shown} {text}")
    return address


def _phone(given: Given) -> str:
    if type(given.value) is str and _USUAL_PHONE.fullmatch(given.value):
        return given.value
    if not given.steps.edition.com_formats:
        return values.checked_text(given)
    if isinstance(given.value, str) and _PHONE.fullmatch(given.value):
        return _well_formed_phone(given)
    number = _TRUNK_ZERO.sub("", _international(values.string(given)))
    if given.steps.from_file or not _PHONE.fullmatch(number):
        given.error(
            Rule.PHONE,
            f"{given.shown} is not one phone number with its country or area code [940]. "
            "Write it like +49305550100.",
        )
    elif len(number) - 1 > _MOST_PHONE_DIGITS:
        text = f"has too many digits for one phone number {given.steps.edition.single_address}."
        given.error(Rule.PHONE, f"{given.shown} {text} Pass a single one.")
    return number


def _well_formed_phone(given: Given) -> str:
    """A file or a stored dict with "+49030..." must give the message that it always gave."""
    number, source = values.checked_text(given), given.steps.wording.source
    dialable = _TRUNK_ZERO.sub("", number)
    if source == "dict" and dialable != number:
        given.warn(Rule.PHONE, f"{given.shown} cannot be dialled with that 0. Write {dialable}.")
    return number if source in ("file", "dict") else dialable


def _international(written: str) -> str:
    number = _PHONE_PUNCTUATION.sub("", written)
    if number.startswith(("+", "00")):
        # In "+49 (0)30" the 0 is dialled only from inside the country.
        number = _PHONE_PUNCTUATION.sub("", re.sub(r"\( ?0 ?\)", "", written, count=1))
        return re.sub("^00(?=[1-9])", "+", number)
    return re.sub("^0(?=[1-9])", "+49", number)
