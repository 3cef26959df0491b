"""The requests that were sent, and what became of them."""

from collections.abc import Iterable

from ..files.sources import Source, load
from ..interchange import Interchange
from ..problems import InvalidRequest, Rule
from ..steps.given import one_or_many
from .answer import Answer
from .matching import matches
from .reading import statements_in
from .sent import SentIndex


class Outbox:
    """An index of sent files, valid or not. It lives in memory and stores nothing."""

    def __init__(self, sent: Iterable[Interchange | Source]) -> None:
        self._sent = SentIndex()
        for file in one_or_many(sent):
            try:
                self._sent.add(load(file.to_bytes() if isinstance(file, Interchange) else file)[0])
            except InvalidRequest as error:
                if error.problems[0].rule != Rule.SOURCE or isinstance(file, str):
                    raise

    def match(self, source: Source) -> list[Answer]:
        """Return one `Answer` for each request concerned, with its reasons traced to steps.

        If no single request fits, `matched` is false and `mismatch` says why.
        """
        return [answer for _, answer in matches(statements_in(source), self._sent.named_by)]
