"""What the real run would do, as far as looking can tell."""

from collections.abc import Mapping, Sequence

from ...files.batch_drafts import files_to_hand_over
from ...files.publishing import check_directories, check_writable
from ...sending.earlier import Earlier, names_of
from ...tracking.sent import Sent
from .. import output
from ..batch.folders import Folders, warn_of_nesting
from ..batch.listing import Listing
from ..batch.plan import Plan
from .layout import print_blocks
from .summary import Summary


def check_folders(folders: Folders) -> None:
    """Fail and warn as making and locking them would."""
    check_directories(folders.out, folders.gateway)
    check_writable(folders.out)  # for the lock, also if every row is skipped
    warn_of_nesting(folders)


def end_dry_run(
    plan: Plan,
    folders: Folders | None,
    earlier: Sequence[Earlier],
    skipped: Mapping[int, Sent],
    result: Summary | Listing,
) -> None:
    """Print the summary, or with --json the listing, and then what would be done."""
    new = len(plan.messages) - len(skipped)
    sentences = _about_folders(folders, earlier, has_new_rows=bool(new)) if folders else []
    if skipped:
        sentences.append(
            f"Rows that would be skipped, as they were written before: {len(skipped)}."
        )
    as_tests = " as tests" if plan.test else ""
    handed_over = " and handed over" if folders and folders.gateway else ""
    sentences.append(
        f"Nothing was written. Rows that would be written{as_tests}{handed_over}: {new}."
    )

    if isinstance(result, Summary):
        print_blocks(result.blocks(skipped))
    else:
        _list_rows(plan, skipped, result)
    say = output.result if isinstance(result, Summary) else output.remark
    for sentence in sentences:
        say(sentence)


def _about_folders(
    folders: Folders, earlier: Sequence[Earlier], *, has_new_rows: bool
) -> list[str]:
    out, gateway = folders.out, folders.gateway
    sentences = [] if out.exists() else [f"The folder {out} would be made."]
    if not gateway:
        return sentences
    waiting = files_to_hand_over(gateway, names_of(earlier))
    if has_new_rows or waiting:
        check_writable(gateway)
    if not gateway.exists():
        sentences.append(f"The folder {gateway} would be made. Does your gateway watch it?")
    if waiting:
        sentences.append(f"Files of an interrupted run that would be handed over: {len(waiting)}.")
    return sentences


def _list_rows(plan: Plan, skipped: Mapping[int, Sent], listing: Listing) -> None:
    for each in plan.messages:
        if each.row in skipped:
            listing.add_skipped(each.row, skipped[each.row])
        else:
            listing.add_not_written(each.row)
