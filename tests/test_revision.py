import attrs
import pytest
from hypothesis import given, settings

import reqote_builder as reqote
from tests.support.requests import (
    BILLING,
    CHANGE,
    DAY,
    EMPTY_CONFIGURATION,
    EMPTY_ESA,
    ESA,
    GAS_THEM,
    GAS_US,
    IN_1_3,
    IN_AHB_1_1,
    MALO,
    MELO,
    OLD_ENDPOINT,
    SUPPLIER_CHANGE,
    TAKEOVER,
    found,
    refusal,
)
from tests.support.stored import STORED, once_written
from tests.support.strategies import EDITIONS, builders

OLD = EMPTY_CONFIGURATION.created_at(IN_1_3)


@settings(max_examples=60)
@given(builders(EDITIONS[-1:]))
def test_a_revision_asks_for_the_same_under_new_references(builder):
    old = builder.build()
    new = reqote.revise(reqote.read_message(old.to_edifact())).build()
    assert new.document_number != old.document_number and new.reference != old.reference
    kept = {
        step: getattr(old.request, step)
        for step in ("created_at", "document_number", "message_reference")
    }
    assert attrs.evolve(new.request, **kept) == old.request


@pytest.mark.parametrize("path", sorted(STORED.glob("*/*.txt")), ids=lambda path: path.stem)
def test_every_stored_message_builds_anew_or_names_without(path):
    with once_written(path):
        problems = reqote.revise(reqote.read(path).messages[0]).problems()
    assert all("without(" in each.text for each in problems if each.severity == "error")


@pytest.mark.parametrize(
    ("builder", "step"),
    [
        (CHANGE.created_at(IN_AHB_1_1).contact("A", phone="+1"), "contact"),
        (OLD.control_channel("9991000000739", endpoint=OLD_ENDPOINT), "control_channel"),
        (
            OLD.location(MELO).gateway_values(
                "9991000000812", endpoint=OLD_ENDPOINT, self_service=True
            ),
            "gateway_values",
        ),
        (
            EMPTY_ESA.created_at(IN_1_3).location(MELO).backend_values("9991000000432"),
            "backend_values",
        ),
        (BILLING.created_at(IN_1_3).contact("A", phone="Zentrale"), "contact"),
    ],
)
def test_what_todays_edition_cannot_carry_names_without(builder, step):
    (problem,) = refusal(reqote.revise(builder.build()).build).problems
    assert problem.text.count(f"without({step!r})") == 1


def test_a_step_given_anew_is_not_blamed_on_the_old_edition(today):
    (problem,) = reqote.revise(BILLING.created_at(IN_1_3).build()).location("1").problems()
    assert "without" not in problem.text


def test_steps_are_taken_back_replaced_and_added_to():
    billing = reqote.revise(BILLING.build()).without("start").earliest_start(DAY).build().request
    assert (billing.start, billing.earliest_start) == (None, BILLING.build().request.start)
    esa = reqote.revise(ESA.build()).without("backend_values").backend_values("9991000003147")
    assert esa.build().request.backend_values == "9991000003147"
    change = reqote.revise(CHANGE.build()).products("9991000002313").build()
    assert change.request.products == ("9991000002305", "9991000002313")
    gas = reqote.revise(TAKEOVER.build()).sender(GAS_US).receiver(GAS_THEM).start(DAY).build()
    assert gas.request.sector == "gas"


@pytest.mark.parametrize(
    ("name", "advice"), [("widnow", "Did you mean 'window'?"), ("role", "Use"), ("build", "Use")]
)
def test_a_name_that_is_no_step(name, advice):
    (problem,) = CHANGE.without(name, "contact").problems()
    assert (problem.rule, problem.field) == ("choice", "without") and advice in problem.text


def test_problems_agree_with_build_on_waivers():
    builder = BILLING.sender("9900259000003")
    assert (
        tuple(builder.problems(waive=["check-digit"]))
        == builder.build(waive=["check-digit"]).warnings
    )


def test_only_a_message_can_be_revised():
    assert found(refusal(reqote.revise, BILLING).problems) == [("wrong-type", "")]


def test_a_builder_shows_its_values_but_no_password():
    builder = reqote.msb_billing().location(MALO).contact("A", phone="+1").sender(10**5000)
    assert (
        repr(builder)
        == f"<msb_billing(location='{MALO}', contact=(name='A', phone='+1'), sender=the number)>"
    )
    for builder in (SUPPLIER_CHANGE, reqote.revise(SUPPLIER_CHANGE.build())):
        assert "example.org/v" in repr(builder) and "s3cr3t" not in repr(builder)


@pytest.mark.parametrize("old", [EMPTY_CONFIGURATION, OLD], ids=["today's", "an older edition"])
def test_a_position_of_the_message_is_replaced_once(old):
    revised = reqote.revise(old.switching_times(definition="A").power_curve(definition="B").build())
    changed = revised.power_curve(definition="C")
    request = changed.build().request
    assert (request.switching_times.definition, request.power_curve.definition) == ("A", "C")
    for twice in (changed, revised.without("power_curve").power_curve(definition="C")):
        problems = refusal(twice.power_curve(definition="D").build).problems
        assert found(problems) == [("repeated-step", "power_curve")]
    assert "revise" not in repr(changed)
