"""Contacts: CTA and its COM segments."""

import re

from attrs import frozen

from ..guides.layouts import MEDIA
from ..guides.tree import Node
from ..guides.writer import Entry
from ..problems import Rule, either
from . import values
from .review import Given

_PHONE = re.compile(r"\+[0-9]+")
_PHONE_PUNCTUATION = re.compile(f"[{values.BLANKS}()/.\\-\u2010-\u2013]")
_MOST_PHONE_DIGITS = 15  # ITU-T E.164


@frozen
class Contact:
    name: str
    email: str | None = None
    phone: str | None = None
    other_phone: str | None = None
    mobile: str | None = None
    fax: str | None = None


@frozen
class Customer:
    name: str
    email: str | None = None
    phone: str | None = None
    mobile: str | None = None


def checked_contact(given: Given) -> Contact:
    return Contact(**_checked_parts(given, Contact))


def optional_contact(given: Given) -> Contact | None:
    return checked_contact(given) if given.present else None


def checked_customer(given: Given) -> Customer:
    return Customer(**_checked_parts(given, Customer))


def contact_in(node: Node | None, record: type[Contact | Customer]) -> Contact | Customer | None:
    if node is None:
        return None
    addresses: dict[str, str] = {}
    for com in node.all("COM"):
        address, code = com.values
        if code in com.slot.parts:
            addresses.setdefault(com.slot.parts[code], address)
    return record(*node.values, **addresses)


def contact_entries(contact: Contact | Customer | None) -> list[Entry]:
    if contact is None:
        return []
    addresses = [
        Entry("COM", [address, code])
        for code, part in MEDIA.items()
        if (address := getattr(contact, part, None))
    ]
    return [Entry("CTA", [contact.name], addresses)]


def _checked_parts(given: Given, record: type[Contact | Customer]) -> dict[str, str]:
    given.expect(record)
    parts = {"name": values.text(given["name"])}
    media = [part for part in MEDIA.values() if hasattr(record, part)]
    addresses = {part: _address(given[part], part) for part in media if given[part].present}
    if not addresses:
        options = either(f"{part}=" for part in media)
        given.error(Rule.MISSING, f"has no address, but COM is required. Pass {options}.")
    return parts | addresses


def _address(given: Given, part: str) -> str:
    if not given.review.edition.com_formats:
        return values.text(given)
    return _email(given) if part == "email" else _phone(given)


def _email(given: Given) -> str:
    address = values.text(given)
    if "@" not in address or "." not in address:
        text = "is no e-mail address, which has an @ and a dot [939]. Correct it."
        given.error(Rule.EMAIL, f"{given.shown} {text}")
    elif not re.fullmatch(r"[^@\s,;]+@[^@\s,;]+", address):
        text = "is not exactly one e-mail address [514]. Pass a single one, without a name."
        given.error(Rule.EMAIL, f"{given.shown} {text}")
    return address


def _phone(given: Given) -> str:
    written = values.string(given)
    if written and given.review.exact:
        number = written = str(given.value)
    else:
        number = _international(written)
    if not _PHONE.fullmatch(number):
        given.error(
            Rule.PHONE,
            f"{given.shown} is not one phone number with its country or area code [940]. "
            "Write it like +49305550100.",
        )
    elif number != written and len(number) - 1 > _MOST_PHONE_DIGITS:
        text = "has too many digits for one phone number [514]. Pass a single one."
        given.error(Rule.PHONE, f"{given.shown} {text}")
    return values.fitted(given, number)


def _international(written: str) -> str:
    number = _PHONE_PUNCTUATION.sub("", written)
    if number.startswith(("+", "00")):
        # In "+49 (0)30" the 0 is dialled only from inside the country.
        number = _PHONE_PUNCTUATION.sub("", re.sub(r"\( ?0 ?\)", "", written, count=1))
        return re.sub("^00(?=[1-9])", "+", number)
    return re.sub("^0(?=[1-9])", "+49", number)
