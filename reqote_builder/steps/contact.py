"""Checking a given contact: a name, and at least one address."""

from typing import TypeVar

from attrs import fields_dict, frozen

from ..guides.common import MEDIA
from ..pickles import OpensOldPickles
from ..problems import Rule, either
from . import values
from .addresses import email_address, phone_number
from .given import Given


@frozen(slots=False)
class Contact(OpensOldPickles):
    name: str
    email: str | None = None
    phone: str | None = None
    other_phone: str | None = None
    mobile: str | None = None
    fax: str | None = None


@frozen(slots=False)
class Customer(OpensOldPickles):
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
    name, addresses = values.checked_prose(given["name"]), {}
    for medium in MEDIA.values():
        if getattr(given.value, medium, None) is None:
            continue
        address = given[medium]
        if not values.is_blank(address):
            check = email_address if medium == "email" else phone_number
            addresses[medium] = check(address)
    if not addresses:
        names = [medium for medium in MEDIA.values() if medium in fields_dict(record)]
        media = [given.steps.wording.part.format(step=given.field, part=name) for name in names]
        given.error(Rule.MISSING, f"has no address, but COM is required. Pass {either(media)}.")
    return record(name, **addresses)
