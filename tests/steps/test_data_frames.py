import pickle
from fractions import Fraction

import numpy
import pandas
import pytest

import reqote_builder as reqote
from tests.support.requests import (
    BILLING,
    CHANGE,
    CONFIGURATION,
    DRAFT,
    EMPTY_CONFIGURATION,
    ENDPOINT,
    ESA,
    FIRST_EDITION,
    MALO,
    MELO,
    THEM,
    US,
    empty_change,
    esa_gateway,
    threshold,
)


def gateway(self_service):
    builder = EMPTY_CONFIGURATION.location(MELO)
    return builder.gateway_values("9991000000812", endpoint=ENDPOINT, self_service=self_service)


@pytest.mark.parametrize(
    ("given", "plain"),
    [
        (BILLING.sender(int(US)).location(numpy.int64(MALO)).receiver(numpy.str_(THEM)), BILLING),
        (FIRST_EDITION.sender(numpy.uint64(US)), FIRST_EDITION),
        (BILLING.start(numpy.datetime64("2027-02-01")), BILLING),
        (BILLING.start(pandas.Timestamp("2027-02-01", tz="Europe/Berlin")), BILLING),
        (ESA.start(pandas.Timestamp("2027-01-31T23:00Z")), ESA),
        (ESA.document_number(numpy.str_("D1")), ESA),
        (empty_change().products(reqote.products[9991000002305]), CHANGE),
        (empty_change().products(*numpy.array([9991000002305])), CHANGE),
        (gateway(numpy.bool_(True)), gateway(True)),
        (
            CONFIGURATION.replaces(document="A", transaction=numpy.int8(7)),
            CONFIGURATION.replaces(document="A", transaction=7),
        ),
        (
            esa_gateway(
                threshold(numpy.float32(20.1), numpy.int16(1), reqote.products["9991000001274"])
            ),
            esa_gateway(threshold("20.1", 1)),
        ),
        (DRAFT.tranche_values(months=numpy.int64(3)), DRAFT.tranche_values(months=3)),
    ],
)
def test_values_count_as_pythons_own_and_leave_no_trace(given, plain):
    assert given.build() == plain.build()
    pickled = pickle.dumps(given.build())
    assert b"numpy" not in pickled and b"pandas" not in pickled


def test_the_records_of_a_data_frame_build():
    data = CHANGE.build().to_dict()
    frame = pandas.DataFrame(
        [data | {"sender": int(US), "products": numpy.array(data["products"])}]
    )
    assert reqote.from_dict(dict(frame.iloc[0])) == CHANGE.build()


@pytest.mark.parametrize(
    ("value", "name"),
    [
        (float("nan"), "NaN"),
        (numpy.float32("nan"), "NaN"),
        (pandas.NaT, "NaT"),
        (numpy.datetime64("NaT", "ns"), "NaT"),
        (pandas.NA, "NA"),
    ],
    ids=["float", "numpy float", "pandas time", "numpy time", "pandas missing"],
)
def test_an_empty_cell_is_named_as_such(value, name):
    builders = [
        BILLING.location(value),
        BILLING.start(value),
        BILLING.contact("A", phone=value),
        gateway(value),
        esa_gateway(threshold(value)),
    ]
    for builder in builders:
        (problem,) = builder.problems()
        assert (problem.rule, problem.text.partition(".")[0]) == ("missing", f"is empty ({name})")


@pytest.mark.parametrize(
    ("builder", "rule", "words"),
    [
        (
            BILLING.location(numpy.float64(MALO)),
            "wrong-type",
            "has the type float. Pass text or an int.",
        ),
        (BILLING.location(True), "wrong-type", "has the type bool"),
        (BILLING.location(numpy.timedelta64(int(MALO), "ns")), "wrong-type", "timedelta64"),
        (
            BILLING.start(numpy.datetime64("2027-02-01T00:00", "ns")),
            "naive-time",
            "date(2027, 2, 1)",
        ),
        (
            esa_gateway(threshold(Fraction(3, 2))),
            "wrong-type",
            "Pass an int, a float, a Decimal or text.",
        ),
    ],
)
def test_what_is_not_clear_gets_advice_that_can_be_followed(builder, rule, words):
    (problem,) = builder.problems()
    assert problem.rule == rule and words in problem.text
