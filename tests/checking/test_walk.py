"""The quick ways through a sound message take nothing that the thorough ones would fault."""

from hypothesis import given
from hypothesis import strategies as st

from reqote_builder.catalogue import guide_for
from reqote_builder.checking.elements import element_problems
from reqote_builder.checking.structure import Structure
from reqote_builder.checking.walk import sound_values, walk
from reqote_builder.edifact.parser import parse
from reqote_builder.edifact.placing import place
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
    placement = place(guide.message, segments, 1000)
    placed = [occurrence for occurrence in placement.occurrences if occurrence]
    for occurrence in placed:
        if (values := sound_values(occurrence.definition, occurrence.segment)) is not None:
            assert (list(values), []) == (occurrence.values, element_problems(occurrence))
    if not (message := walk(guide, segments)):
        return False
    assert Structure(placement, segments).problems == []
    walked = [(each.definition, list(each.values), []) for each in message.descendants()]
    assert walked == [(each.definition, each.values, element_problems(each)) for each in placed]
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
