"""Contacts: CTA and its COM segments."""

import re

from attrs import fields_dict, frozen

from ..edifact.occurrences import Occurrence
from ..edifact.segments import released
from ..guides.common import MEDIA
from ..problems import Rule, either
from . import values
from .review import Review, describe

_ONE_EMAIL = re.compile(r"[^@\s,;]+@[^@\s,;]+")
_USUAL_EMAIL = re.compile(r"[\w.+-]{1,64}@[\w-]{1,63}\.[\w.-]{1,190}", re.ASCII)
_PHONE = re.compile(r"\+[0-9]+")
_PHONE_PUNCTUATION = re.compile(f"[{values.BLANKS}()/.\\-\u2010-\u2013]")
_MOST_PHONE_DIGITS = 15  # ITU-T E.164
_USUAL_PHONE = re.compile(rf"\+[0-9]{{1,{_MOST_PHONE_DIGITS}}}")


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


def checked_contact(steps: Review) -> Contact:
    given = steps.record(Contact, "contact")
    email, phone, other, mobile, fax = (
        given.email,
        given.phone,
        given.other_phone,
        given.mobile,
        given.fax,
    )
    name = values.text(steps, "contact.name", given.name)
    if email is phone is other is mobile is fax is None:
        _report_no_address(steps, "contact", Contact)
    return Contact(
        name,
        None if email is None else _email(steps, "contact.email", email),
        None if phone is None else _phone(steps, "contact.phone", phone),
        None if other is None else _phone(steps, "contact.other_phone", other),
        None if mobile is None else _phone(steps, "contact.mobile", mobile),
        None if fax is None else _phone(steps, "contact.fax", fax),
    )


def optional_contact(steps: Review) -> Contact | None:
    return checked_contact(steps) if "contact" in steps.given else None


def checked_customer(steps: Review) -> Customer:
    given = steps.record(Customer, "customer")
    email, phone, mobile = given.email, given.phone, given.mobile
    name = values.text(steps, "customer.name", given.name)
    if email is phone is mobile is None:
        _report_no_address(steps, "customer", Customer)
    return Customer(
        name,
        None if email is None else _email(steps, "customer.email", email),
        None if phone is None else _phone(steps, "customer.phone", phone),
        None if mobile is None else _phone(steps, "customer.mobile", mobile),
    )


def contact_in(
    node: Occurrence | None, record: type[Contact | Customer]
) -> Contact | Customer | None:
    if node is None:
        return None
    addresses: dict[str, str] = {}
    for com in node.all("COM"):
        address, code = com.values
        if code in com.definition.parts:
            addresses.setdefault(com.definition.parts[code], address)
    return record(*node.values, **addresses)


def contact_segments(contact: Contact | Customer) -> list[str]:
    segments = [f"CTA+IC+:{released(contact.name)}"]
    if contact.email:
        segments.append(f"COM+{released(contact.email)}:EM")
    if contact.fax:
        segments.append(f"COM+{released(contact.fax)}:FX")
    if contact.phone:
        segments.append(f"COM+{released(contact.phone)}:TE")
    if contact.other_phone:
        segments.append(f"COM+{released(contact.other_phone)}:AJ")
    if contact.mobile:
        segments.append(f"COM+{released(contact.mobile)}:AL")
    return segments


def _report_no_address(steps: Review, step: str, record: type[Contact | Customer]) -> None:
    options = either(f"{part}=" for part in MEDIA.values() if part in fields_dict(record))
    steps.error(Rule.MISSING, step, f"has no address, but COM is required. Pass {options}.")


def _email(steps: Review, field: str, value: object) -> str:
    if type(value) is str and _USUAL_EMAIL.fullmatch(value):
        return value
    address = values.text(steps, field, value)
    if not steps.edition.com_formats:
        return address
    if "@" not in address or "." not in address:
        text = "is no e-mail address, which has an @ and a dot [939]. Correct it."
        steps.error(Rule.EMAIL, field, f"{describe(value)} {text}")
    elif not _ONE_EMAIL.fullmatch(address):
        text = "is not exactly one e-mail address [514]. Pass a single one, without a name."
        steps.error(Rule.EMAIL, field, f"{describe(value)} {text}")
    return address


def _phone(steps: Review, field: str, value: object) -> str:
    if type(value) is str and _USUAL_PHONE.fullmatch(value):
        return value
    if not steps.edition.com_formats or (isinstance(value, str) and _PHONE.fullmatch(value)):
        return values.text(steps, field, value)
    number = _international(values.string(steps, field, value))
    if steps.exact or not _PHONE.fullmatch(number):
        steps.error(
            Rule.PHONE,
            field,
            f"{describe(value)} is not one phone number with its country or area code [940]. "
            "Write it like +49305550100.",
        )
    elif len(number) - 1 > _MOST_PHONE_DIGITS:
        text = "has too many digits for one phone number [514]. Pass a single one."
        steps.error(Rule.PHONE, field, f"{describe(value)} {text}")
    return number


def _international(written: str) -> str:
    number = _PHONE_PUNCTUATION.sub("", written)
    if number.startswith(("+", "00")):
        # In "+49 (0)30" the 0 is dialled only from inside the country.
        number = _PHONE_PUNCTUATION.sub("", re.sub(r"\( ?0 ?\)", "", written, count=1))
        return re.sub("^00(?=[1-9])", "+", number)
    return re.sub("^0(?=[1-9])", "+49", number)
