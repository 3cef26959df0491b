"""Ending a row for what has happened outside it: another took its place, or the user closed it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence

from ..market.processes import CONFIGURATION, VALUES
from .claims import Claim, claims_of
from .deals import Deal
from .history import History, time_of
from .states import Progress
from .twins import Twins

_Replacements = Iterator[tuple[Progress, str]]
"""Each row that is replaced, and by what, in words."""


def end_rows(progresses: Sequence[Progress], twins: Mapping[Progress, Twins]) -> None:
    """Every rule sees the rows as they were judged by themselves. The first that applies counts."""
    requests = [each for each in progresses if each.deal.request]
    numbered = [each for each in requests if _request(each).sent.document_number]
    for progress in _with_successor(numbered, _number, _was_rejected):
        progress.is_resent = _was_rejected(progress)

    replaced_by: dict[Progress, str] = {}
    for rule in (_asked_again(requests), _overtaken_unasked(progresses), _giving_way(twins)):
        for progress, words in rule:
            replaced_by.setdefault(progress, words)
    for progress in progresses:
        if progress in replaced_by:
            progress.finish("replaced", replaced_by=replaced_by[progress])
        elif progress.todo and progress.deal.is_closed:
            progress.finish("closed")


def note_later_configurations(progresses: Iterable[Progress]) -> None:
    """A location has one configuration of ours, so each that is confirmed ends the one before.

    This goes by the location that was asked for. A `Claim` also has any other that a quote names:
    that is enough for a warning, but not to tell anyone that a configuration has ended.
    """
    ordered_at = {
        each: (each.order.history.sent_at, each.deal.began_at)
        for each in progresses
        if each.order and each.outcome == "confirmed" and _is_configuration(each.deal)
    }
    latest: dict[Hashable, Progress] = {}
    for progress in sorted(ordered_at, key=ordered_at.__getitem__):
        subject = progress.deal.subject
        key = subject.sender, subject.test, subject.location
        if key in latest:
            latest[key].followed_by = progress.deal.name
        latest[key] = progress


def _is_configuration(deal: Deal) -> bool:
    return deal.subject.pruefidentifikator == CONFIGURATION.request and bool(deal.subject.location)


def _asked_again(requests: Sequence[Progress]) -> _Replacements:
    """A request leads nowhere, and we have sent another in its place."""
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
            yield progress, "sent again in a later file"
        elif progress in (same_msb_asked_again if needs_its_msb else asked_again):
            yield progress, "asked again later"


def _overtaken_unasked(progresses: Sequence[Progress]) -> _Replacements:
    """Our answer to an unasked quote has failed, the quote has lapsed, and a rival came later."""
    latest: dict[Claim, Deal] = {}
    for progress in sorted(progresses, key=lambda each: each.deal.began_at, reverse=True):
        deal, claims = progress.deal, claims_of(progress.deal, progress.quote)
        rivals = [latest.setdefault(claim, deal) for claim in claims]
        later = [rival for rival in rivals if rival.began_at > deal.began_at]
        if later and deal.is_unasked and progress.is_to_order and not progress.shows_open_quote:
            yield progress, f"{later[0].name} came later"


def _giving_way(twins_of: Mapping[Progress, Twins]) -> _Replacements:
    """A17 gets no answer, so we ask again as A18. Then the MSB quotes both.

    They ask for the same, so no person needs to choose, and at most one of them stays to order.
    """
    for progress, twins in twins_of.items():
        # In billing every quote must be answered, and a later acceptance takes the place of an
        # earlier one. So no twin gives way there. They stay rivals, and a person decides.
        if not progress.is_to_order or progress.deal.is_billing:
            continue
        if ordered := twins.newest_ordered:
            yield progress, f"{ordered.deal.name} has {ordered.order.name}"
        elif (newest := twins.newest_quoted) and newest is not progress:
            yield progress, f"{newest.deal.name} has a newer quote"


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
