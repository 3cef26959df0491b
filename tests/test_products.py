"""From a wish to a product: the names of the codes, and the search."""

import inspect
import pickle

import jedi
import pytest

import reqote_builder as reqote
from reqote_builder import codes
from tests.support.requests import (
    DAY,
    EMPTY_CONFIGURATION,
    EMPTY_ESA,
    ENDPOINT,
    MALO,
    MELO,
    NELO,
    ROOT,
    SR,
    TR,
    empty_change,
    esa_gateway,
    found,
    refusal,
    threshold,
    with_contact,
)

CHAPTERS = {
    codes.EsaBackendProduct: "4.6.1",
    codes.EsaGatewayProduct: "4.6.2",
    codes.GatewayProduct: "4.4",
    codes.TechnologyProduct: "7.1",
    codes.Quantity: "4.7",
}


@pytest.mark.parametrize(("enum", "chapter"), CHAPTERS.items(), ids=CHAPTERS.values())
def test_an_enum_has_its_chapter(enum, chapter):
    listed = [each for each in reqote.products.values() if each.chapters[0].startswith(chapter)]
    assert sorted(enum.__members__.values()) == sorted(each.code for each in listed)
    for each in listed:
        assert eval(each.constant, {"codes": codes}) == each.code


def test_only_the_defaults_have_no_name():
    nameless = [(each.step, each.code) for each in reqote.products.values() if not each.constant]
    assert [step for step, _ in nameless] == ["switching_times", "power_curve", "control_channel"]
    short = EMPTY_CONFIGURATION.switching_times(definition="A").power_curve(definition="B")
    stored = short.control_channel().build().to_dict()
    assert [(step, stored[step]["product"]) for step, _ in nameless] == nameless


def test_a_member_builds_what_its_digits_build():
    named = esa_gateway(
        threshold(position=codes.Quantity.FEED_IN_POWER),
        product=codes.EsaGatewayProduct.FEED_IN_THRESHOLD,
    )
    digits = esa_gateway(threshold(position="9991000001274"), product="9991000001216")
    assert repr(named.build()) == repr(digits.build())
    assert named.build().to_edifact() == digits.build().to_edifact()
    assert b"codes" not in pickle.dumps(named.build())


def test_an_editor_completes_a_member():
    code = "import reqote_builder as reqote\nreqote.codes.Quantity.FREQ"
    environment = jedi.InterpreterEnvironment()
    (offer,) = jedi.Script(code, project=jedi.Project(ROOT), environment=environment).complete()
    assert offer.name == "FREQUENCY"


def test_a_threshold_is_explained_with_its_unit():
    message = esa_gateway(threshold("4.2", 0)).build()
    assert "P ges: above 4.2 kW or below 0 kW - Feed-in power, in total" in message.explain()


@pytest.mark.parametrize(
    ("words", "codes"),
    [
        ("wandler", ["9991000002321"]),
        ("ÄNDERUNG", ["9991000002355"]),
        ("aenderung", ["9991000002355"]),
        ("steuerbox netzlokation", ["9991000002389"]),
        ("switching", ["9991000000713"]),
        ("control box", ["9991000002363", "9991000002389", "9991000002371"]),
        ("smart meter 7.1", ["9991000002305"]),
        ("iMSys einbau", ["9991000002305"]),
        ("tranche load profile quarter hour feed-in", ["9991000003064", "9991000000755"]),
        ("Viertelstunde Mehrwertdienste", ["9991000000937", "9991000001232"]),
        ("voltage 4.4", ["9991000000862"]),
        ("Kühlschrank", []),
    ],
)
def test_products_are_found_by_word(words, codes):
    assert [product.code for product in reqote.products.search(words)] == codes


@pytest.mark.parametrize(
    ("words", "first"),
    [
        ("grid state threshold", "9991000000870"),
        ("codes.GatewayProduct.FEED_IN_ONCE", "9991000000903"),
        ("solar alarm supplier", "9991000000911"),
        ("power limit", "9991000000721"),
        ("load profile MaLo", "9991000003056"),
        ("control box SR", "9991000002363"),
        ("35005 supplier", "9991000002305"),
        ("esa_values gateway_values once", "9991000001208"),
        ("4.7.2 P 1", "9991000000979"),
        ("Strommesswert L1", "9991000001000"),
        ("Spannungsmesswert L 2", "9991000001109"),
        ("Netzzustandsdaten 10", "9991000000820"),
        ("9991 00000 230 5", "9991000002305"),
    ],
)
def test_the_first_hit_is_the_one_that_was_meant(words, first):
    assert reqote.products.search(words)[0].code == first


def test_products_come_before_quantities():
    is_quantity = [not each.step for each in reqote.products.search()]
    assert is_quantity == sorted(is_quantity) and len(is_quantity) == len(reqote.products)


def builds(product, role, location):
    """Give the product all else that it needs, and tell whether the request then builds."""
    if (role == "ESA") != (product.use_case == "esa_values"):
        return False
    if product.use_case == "technology_change":
        builder = empty_change(role).customer("A", email="a@example.org")
        builder = builder if role == "LF" else builder.without("customer")
        builder = builder if location == MELO else builder.technical_resources(TR)
        if product.code == codes.TechnologyProduct.FURTHER_FLOW_DIRECTION:
            builder = builder.market_locations(MALO)
    elif role == "ESA":
        builder = EMPTY_ESA
    else:
        builder = with_contact(reqote.configuration(role=role)).start(DAY)
    quantities = reqote.products.search(f"{product.threshold_chapter} quantity")[:1]
    parts = {"definition": "A", "self_service": False}
    if product.step == "gateway_values":
        thresholds = [threshold(position=each) for each in quantities]
        parts |= {"endpoint": ENDPOINT, "thresholds": thresholds}
    step = getattr(builder.location(location), product.step)
    taken = {name: parts[name] for name in inspect.signature(step).parameters if name in parts}
    return all(each.severity == "warning" for each in step(product, **taken).problems())


@pytest.mark.parametrize("location", [MALO, MELO, NELO, SR])
@pytest.mark.parametrize("role", ["NB", "LF", "ESA"])
def test_the_filters_leave_exactly_what_builds(role, location):
    sound = {e for e in reqote.products.values() if e.step and builds(e, role, location)}
    assert set(reqote.products.search(role=role, location=location)) == sound
    assert sound or (role, location) == ("ESA", SR)


def test_a_filter_takes_what_a_step_takes_and_a_test_id():
    usual = reqote.products.search(role="LF", location=MALO)
    assert reqote.products.search(role=" lf", location=int(MALO) + 1) == usual != []
    assert all(each.step for each in reqote.products.search(location=MELO))


def test_a_bad_filter_is_an_error():
    error = refusal(reqote.products.search, role="MSB", location=TR)
    assert found(error.problems) == [("choice", "role"), ("wrong-kind", "location")]
