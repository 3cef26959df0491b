"""The quick ways through a sound message take nothing that the thorough ones would fault."""

from hypothesis import given
from hypothesis import strategies as st

from reqote_builder.catalogue import guide_for
from reqote_builder.edifact.parser import parse
from reqote_builder.guides.elements import element_faults, faults_by_value
from reqote_builder.guides.placing import place
from reqote_builder.guides.structure import Structure
from reqote_builder.guides.walk import walk
from tests.support.requests import (
    CONFIGURATION,
    DRAFT,
    ESA,
    FIRST_EDITION,
    MELO,
    SUPPLIER_CHANGE,
    TAKEOVER,
)

TEXTS = [
    builder.build().to_edifact()
    for builder in (
        TAKEOVER,
        ESA.note("a"),
        CONFIGURATION.replaces(document="A", transaction=1).control_channel("9991000000739"),
        SUPPLIER_CHANGE,
        FIRST_EDITION.metering_points(MELO),
        DRAFT.tranche_values(months=[1, 3], granularity="ZC5", delivery="ZC8").tranche_values(),
    )
]


def assert_agreement(text):
    """Return whether the walk took the message."""
    segments = list(parse(text).segments())
    if not (guide := guide_for(segments)):
        return False
    placed = place(guide, segments)
    nodes = [node for node in placed.nodes if node]
    by_value = [(list(node.values), faults_by_value(node)) for node in nodes]
    for node, (values, faults) in zip(nodes, by_value, strict=True):
        assert element_faults(node) == faults
        assert list(node.values) == values
    if not (message := walk(guide, segments)):
        return False
    assert Structure(placed, segments).faults == []
    walked = [(node.slot, list(node.values), []) for node in message.descendants()]
    assert walked == [(node.slot, *found) for node, found in zip(nodes, by_value, strict=True)]
    return True


def test_plain_messages_take_the_quick_way():
    assert all(map(assert_agreement, TEXTS))


def test_each_segment_dropped_doubled_or_swapped():
    for text in TEXTS:
        segments = text.split("'")
        for n in range(1, len(segments) - 2):
            this, following = segments[n : n + 2]
            for change in ([following], [this, this, following], [following, this]):
                assert_agreement("'".join([*segments[:n], *change, *segments[n + 2 :]]))


@given(
    st.sampled_from(TEXTS),
    st.integers(0, 999),
    st.integers(0, 2),
    st.text("+:?.-09Aä \t", max_size=3),
)
def test_a_few_characters_changed(text, seed, dropped, added):
    for start in range(seed % 25, len(text), 25):
        assert_agreement(text[:start] + added + text[start + dropped :])
