"""Kills, double starts and full disks, with real processes: every wish leaves exactly once."""

from collections import Counter

from tests.support.command import posix_only


@posix_only
def test_every_wish_reaches_the_gateway_once(tmp_path):
    from tests.support.bad_nights import play

    endings = Counter()
    for seed in range(12):
        (folder := tmp_path / str(seed)).mkdir()
        endings += play(seed, folder)
    assert endings["killed"] > 10 and endings["stopped"] and endings["done"] > 20
