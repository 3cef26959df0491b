import pickle

import pytest

import reqote_builder as reqote
from reqote_builder.answers.decision_trees import REFUSALS
from tests.support.answers import PARTIES, answer_file
from tests.support.files import file_of
from tests.support.requests import ESA, utc


def refusing(code, more=""):
    case = f"CNI+1'STS+Z20+Z32+{code}'RFF+Z13:21033'RFF+AAV:D1'{more}"
    return answer_file(("IFTSTA", f"BGM+Z09+I'{PARTIES}{case}"))


def reason(code, more=""):
    return reqote.read_answer(refusing(code, more))[0].reasons[0]


def test_each_of_the_44_codes_has_its_own_text_in_its_tree():
    texts = {
        tree: {reason(f"{code}:{tree}").text for code in codes} for tree, codes in REFUSALS.items()
    }
    assert [len(found) for found in texts.values()] == [10, 6, 8, 8, 5, 7]
    assert not [text for found in texts.values() for text in found if "decision tree" in text]


@pytest.mark.parametrize(
    ("code", "field", "words"),
    [
        ("A01:E_0278", None, "has this technology already"),
        ("A01:E_0281", "power_of_attorney", "Ask again with a power_of_attorney."),
        ("A03:E_0531", "replaces", "give that order as replaces"),
        ("A07:E_0207", "start", "or with earliest_start."),
        ("A01:E_0252", None, "no service for an ESA"),
        ("A55:E_0207", None, "with code A55 of decision tree E_0207"),
        ("A01:E_9999", None, "with code A01 of decision tree E_9999"),
    ],
)
def test_a_code_is_read_within_its_tree(code, field, words):
    assert (reason(code).field, words in reason(code).text) == (field, True)


def test_the_earliest_start_is_the_cure():
    found = reason("A07:E_0207", "DTM+469:202703312200?+00:303'")
    assert found.earliest_start == utc("2027-03-31T22:00")
    assert found.text.endswith("start is 2027-04-01. Ask again from that day.")


@pytest.mark.parametrize(
    ("product", "cure"),
    [
        ("9991000000747", "Order 9991000003056 in place of 9991000000747"),
        ("9991000001539", "Order a mandatory product"),
    ],
)
def test_the_mandatory_twin_is_the_cure(product, cure):
    outbox = reqote.Outbox([file_of(ESA).replace("9991000003056", product)])
    assert cure in outbox.match(refusing("A02:E_0252"))[0].reasons[0].text


def test_another_type_of_message_is_named():
    with pytest.raises(reqote.NotAnAnswer) as caught:
        reqote.read_answer(answer_file(("UTILMD", "")))
    assert pickle.loads(pickle.dumps(caught.value)).kind == "UTILMD"
