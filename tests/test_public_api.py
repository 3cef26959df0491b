"""The public names and signatures are released for good. Add to the list; change no line."""

import inspect
import re
from enum import Enum

import attrs

import reqote_builder as reqote
from reqote_builder.composition.request import Request
from tests.support.requests import ROOT

PINNED = ROOT / "tests" / "expected" / "public_api.txt"


def signature(function):
    """Leave out the annotations, which each Python version prints in its own way."""
    whole = inspect.signature(function)
    parameters = [p.replace(annotation=p.empty) for p in whole.parameters.values()]
    return str(inspect.Signature([p for p in parameters if p.name != "self"]))


def members(kind):
    if issubclass(kind, Enum):
        yield from (f".{member.name} = {member.value!r}" for member in kind)
        return
    if attrs.has(kind):
        yield from (f".{field.name}" for field in attrs.fields(kind) if field.name[0] != "_")
    if kind.__name__ in ("Endpoint", "Threshold", "Interchange", "Outbox", "Record"):
        yield signature(kind.__init__)
    for name, member in inspect.getmembers(kind):
        if name[0] != "_" and isinstance(member, property):
            yield f".{name}"
        elif name[0] != "_" and inspect.isfunction(member) and not issubclass(kind, Request):
            yield f".{name}{signature(member)}"


def described(module, prefix=""):
    if module is reqote:
        yield from described(reqote.testing, "testing.")
    for name in module.__all__:
        value = getattr(module, name)
        if inspect.ismodule(value):
            yield from described(value, f"{name}.")
        elif inspect.isfunction(value):
            yield f"{prefix}{name}{signature(value)}"
        else:
            kind = value if inspect.isclass(value) else type(value)
            yield from (prefix + name + member for member in ["", *members(kind)])


def test_the_public_api_is_the_pinned_one():
    assert sorted(described(reqote)) == PINNED.read_text("utf-8").splitlines()


def test_the_reference_names_every_export():
    page = (ROOT / "docs" / "api.md").read_text("utf-8")
    named = set(re.findall(r"`(\w+)", page))
    assert {*reqote.__all__, *reqote.historic.__all__, *reqote.testing.__all__} - named == set()
