"""Finishing a request that leads nowhere, once we have sent another in its place."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence

from ..market.processes import VALUES
from .history import History, time_of
from .states import Progress


def replace_stuck(progresses: Sequence[Progress]) -> None:
    requests = [each for each in progresses if each.deal.request]
    numbered = [each for each in requests if _request(each).sent.document_number]
    for progress in _with_successor(numbered, _number, _was_rejected):
        progress.is_resent = _was_rejected(progress)

    located = [each for each in requests if each.deal.subject.location]
    # The later request may go to another MSB, since a wrong receiver is a common mistake.
    asked_again = set(_with_successor(located, _subject_without_msb, _failed_at_once))
    same_msb_asked_again = set(_with_successor(located, _subject, _failed_at_once))

    for progress in filter(_is_stuck, requests):
        # But an ESA asks each MSB for the values of its own period. A request to the next MSB
        # does not make up for the silence of the one before.
        is_for_values = progress.deal.subject.pruefidentifikator == VALUES.request
        needs_its_msb = is_for_values and progress.todo == "remind"
        if progress.is_resent:
            progress.finish("replaced", replaced_by="sent again in a later file")
        elif progress in (same_msb_asked_again if needs_its_msb else asked_again):
            progress.finish("replaced", replaced_by="asked again later")


def _is_stuck(progress: Progress) -> bool:
    """An order that waits for its answer is not stuck, and neither is a quote that is open."""
    if progress.order:
        return progress.todo == "mend" and not progress.shows_open_quote
    return progress.todo in ("mend", "remind")


def _with_successor(
    requests: Iterable[Progress],
    key: Callable[[Progress], Hashable],
    has_failed: Callable[[Progress], bool],
) -> Iterator[Progress]:
    """Yield each request whose key one in a later file has too.

    UNB has whole minutes, and a request can fail and be sent anew within one. So of two files
    from the same minute, the one that has failed is taken for the earlier.
    """
    groups = defaultdict(list)
    for request in requests:
        groups[key(request)].append(request)
    for group in groups.values():
        lateness = {each: (each.deal.began_at, not has_failed(each)) for each in group}
        last = max(group, key=lateness.__getitem__)
        for each in group:
            is_other_file = _request(each).sent.digest != _request(last).sent.digest
            if is_other_file and lateness[each] < lateness[last]:
                yield each


def _number(progress: Progress) -> Hashable:
    sent = _request(progress).sent
    return sent.sender, sent.receiver, sent.test, sent.document_number


def _subject(progress: Progress) -> Hashable:
    return progress.deal.subject


def _subject_without_msb(progress: Progress) -> Hashable:
    return progress.deal.subject._replace(receiver="")


def _was_rejected(progress: Progress) -> bool:
    return bool(_request(progress).rejections)


def _failed_at_once(progress: Progress) -> bool:
    """Tell whether it had failed by the end of the minute in which its request was sent."""
    if progress.order:
        reasons, answers = progress.order.reasons, progress.order.history.answers
    else:
        reasons, answers = progress.deal.reasons, list(progress.deal.answers)
    return bool(reasons) and time_of(answers[-1]) <= progress.deal.began_at


def _request(progress: Progress) -> History:
    assert progress.deal.request
    return progress.deal.request
