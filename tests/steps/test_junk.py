"""Whatever a step is given, the outcome is a message or InvalidRequest."""

import inspect
from contextlib import suppress

import attrs
import pytest

import reqote_builder as reqote
from tests.support.junk import JUNK, Broken, Proxy
from tests.support.requests import (
    BILLING,
    DAY,
    DRAFT,
    EMPTY_CONFIGURATION,
    EMPTY_ESA,
    ENDPOINT,
    FIRST_EDITION,
    IN_1_3,
    MELO,
    SUPPLIER_CHANGE,
    TAKEOVER,
    refusal,
    threshold,
)

SOUND = {
    "endpoint": ENDPOINT,
    "thresholds": [threshold()],
    "product": "9991000001216",
    "start": DAY,
    "end": DAY,
}
BUILDERS = {
    "takeover": TAKEOVER,
    "billing": BILLING,
    "values": EMPTY_ESA.location(MELO),
    "configuration": EMPTY_CONFIGURATION,
    "configuration of 1.3": EMPTY_CONFIGURATION.created_at(IN_1_3),
    "technology": SUPPLIER_CHANGE,
    "MIG 1.0": FIRST_EDITION,
    "draft": DRAFT,
}
STEPS = [
    pytest.param(getattr(builder, name), id=f"{label}.{name}")
    for label, builder in BUILDERS.items()
    for name in dir(builder)
    if not name.startswith("_") and name not in ("build", "problems")
]


def junk_for(name):
    yield from [*JUNK, Broken(), Proxy("x"), Proxy([1])]
    for junk in JUNK:
        if name == "endpoint":
            yield from (attrs.evolve(ENDPOINT, **{p: junk}) for p in attrs.asdict(ENDPOINT))
        if name == "thresholds":
            yield from ([attrs.evolve(threshold(), **{p: junk})] for p in attrs.asdict(threshold()))


def assert_message_or_refusal(builder):
    errors = [problem for problem in builder.problems() if problem.severity == "error"]
    if errors:
        assert str(errors[0]) in str(refusal(builder.build))
    else:
        assert reqote.Interchange(builder.build()).to_bytes().startswith(b"UNA")


@pytest.mark.parametrize("step", STEPS)
def test_junk_in_every_argument(step):
    assert step.__doc__
    parameters = inspect.signature(step).parameters.values()
    keywords = {p.name for p in parameters if p.kind is p.KEYWORD_ONLY}
    sound = {p.name: SOUND.get(p.name, "1") for p in parameters}
    for name in sound:
        for junk in junk_for(name):
            given = sound | {name: junk}
            arguments = [value for key, value in given.items() if key not in keywords]
            assert_message_or_refusal(step(*arguments, **{key: given[key] for key in keywords}))


@pytest.mark.parametrize("junk", JUNK)
def test_junk_beside_the_steps(junk):
    assert "role" in str(refusal(reqote.configuration(role=junk).build))
    assert "role" in str(refusal(reqote.technology_change(role=junk).build))
    assert "messages" in str(refusal(reqote.Interchange, junk))
    with suppress(reqote.InvalidRequest):
        TAKEOVER.build(waive=junk)
    for option in ("reference", "created_at", "test"):
        with suppress(reqote.InvalidRequest):
            reqote.Interchange(TAKEOVER.build(), **{option: junk}).to_bytes()
