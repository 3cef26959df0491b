import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import reqote_builder as reqote
from tests.support.requests import (
    DAY,
    ESA,
    MALO,
    OTHER_MALO,
    SUPPLIER_CHANGE,
    TAKEOVER,
    THEM,
    US,
    esa_gateway,
    refusal,
    threshold,
)

TEMPLATE = reqote.msb_billing().sender(US).receiver(THEM).contact("A", phone="+1").start(DAY)


def build_many(location):
    return [TEMPLATE.location(location).build() for _ in range(100)]


def forked(workers):
    if "fork" not in multiprocessing.get_all_start_methods():
        pytest.skip("this system cannot fork")
    return ProcessPoolExecutor(workers, multiprocessing.get_context("fork"))


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, forked])
def test_one_template_serves_many_workers_with_unique_references(pool):
    locations = [MALO, OTHER_MALO] * 4
    with pool(4) as workers:
        batches = list(workers.map(build_many, locations))
    assert [{m.request.location for m in batch} for batch in batches] == [{id} for id in locations]
    messages = [message for batch in batches for message in batch]
    assert len({m.reference for m in messages} | {m.document_number for m in messages}) == 1600


def copied(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("builder", [TAKEOVER, esa_gateway(threshold()), SUPPLIER_CHANGE])
def test_builders_messages_and_interchanges_survive_pickling(builder):
    message = builder.version("1.3c").build()
    assert copied(builder).build() == message
    assert copied(message).explain() == message.explain()
    file = reqote.Interchange(message)
    assert copied(file).to_bytes() == file.to_bytes()


def test_errors_survive_pickling():
    builder = ESA.backend_values("9991000003147").sender("x")
    error = refusal(builder.build)
    assert copied(error).problems == error.problems == tuple(copied(builder).problems())
    assert str(copied(error)) == str(error)


def test_the_repr_shows_a_position_that_was_given_twice():
    assert "backend_values=<given twice>" in repr(ESA.backend_values("9991000003147"))
