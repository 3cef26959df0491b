"""`help()` on a public class is enough to use it."""

import inspect
import re

import attrs
import pytest

import reqote_builder as reqote
from reqote_builder.composition.request import Request

CLASSES = [
    value
    for module in (reqote, reqote.historic)
    for name in module.__all__
    if inspect.isclass(value := getattr(module, name))
]


@pytest.mark.parametrize("kind", CLASSES, ids=lambda kind: kind.__name__)
def test_a_class_explains_itself_and_its_members(kind):
    words = set(re.findall(r"\w+", vars(kind)["__doc__"]))
    fields = {field.name for field in attrs.fields(kind)} if attrs.has(kind) else set()
    assert {name for name in fields - words if name[0] != "_"} == set()
    members = inspect.getmembers(kind, lambda m: inspect.isfunction(m) or isinstance(m, property))
    bare = [name for name, member in members if name[0] != "_" and not inspect.getdoc(member)]
    assert issubclass(kind, Request) or bare == []
