"""Generated requests, read by two libraries that share no code with this one."""

import attrs
import makotest
import pytest
from hypothesis import given
from pydifact.parser import Parser

import reqote_builder as reqote
from tests.support.requests import IN_AHB_1_1, IN_AHB_1_2
from tests.support.strategies import builders

pytestmark = pytest.mark.filterwarnings("ignore::pydifact.exceptions.MissingImplementationWarning")


def texts_in(value):
    """Every text that went into a request, but for those that become codes."""
    if attrs.has(type(value)):
        return [text for part in attrs.astuple(value, recurse=False) for text in texts_in(part)]
    if isinstance(value, tuple):
        return [text for item in value for text in texts_in(item)]
    return [value] if type(value) is str else []


def read_by_pydifact(message):
    content = reqote.Interchange(message).to_bytes().decode("latin-1")
    return [segment for segment in Parser().parse(content) if segment.tag != "UNA"]


@given(builders())
def test_pydifact_reads_the_same_values(builder):
    message = builder.build()
    read = read_by_pydifact(message)
    values = set()
    for element in (element for segment in read for element in segment.elements):
        components = [element] if isinstance(element, str) else element
        values |= {*components, "".join(components)}
    assert set(texts_in(message.request)) <= values
    assert read[-2].elements == [str(len(read) - 2), message.reference]


def is_known_fault(finding, message):
    """makotest 0.23 refuses continued text, and asks an NB for a customer."""
    if finding.segment == "FTX" and finding.component and "4440" in finding.message:
        return any(len(text) > 512 for text in texts_in(message.request))
    by_grid_operator = message.pruefidentifikator == "35005" and message.request.role == "NB"
    return by_grid_operator and "Kunde des Lieferanten" in finding.message


@given(builders([IN_AHB_1_1, IN_AHB_1_2]))
def test_makotest_has_no_finding(builder):
    message = builder.build()
    file = reqote.Interchange(message, created_at=message.created_at).to_bytes()
    report = makotest.validate_edifact(file, f"{message.created_at:%Y-%m-%d}")
    assert report.rules_applied
    assert [f.message for f in report.findings if not is_known_fault(f, message)] == []
