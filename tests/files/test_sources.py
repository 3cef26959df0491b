import gzip

import pytest

import reqote_builder as reqote
from tests.support.files import errors, file_of
from tests.support.requests import TAKEOVER, found

FILE = file_of(TAKEOVER).encode()
PACKED = gzip.compress(FILE)


def test_gzip_is_unpacked_from_bytes_and_from_a_path(tmp_path):
    (tmp_path / "a").write_bytes(PACKED)
    assert reqote.read(PACKED) == reqote.read(tmp_path / "a") == reqote.read(FILE)
    answer = gzip.compress(reqote.check(FILE).contrl())
    assert reqote.Outbox([PACKED]).match(answer)[0].matched


@pytest.mark.parametrize(
    "data",
    [PACKED[:2], PACKED[:-9], PACKED[:-8] + bytes(8), PACKED[:12] + bytes(300)],
    ids=["only its mark", "cut off", "wrong checksum", "garbled"],
)
def test_damaged_gzip_is_named(data):
    (problem,) = errors(data)
    assert (problem.rule, problem.text[:24]) == ("source", "the gzip file is damaged")


def test_the_limit_applies_to_the_unpacked_size():
    assert found(errors(gzip.compress(bytes(2**20)) * 5000)) == [("too-large", "")]
