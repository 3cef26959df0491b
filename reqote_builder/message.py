"""A finished message."""

from datetime import datetime
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from attrs import field, frozen

from .composition.json_values import stored_form
from .composition.request import Request
from .pickles import OpensOldPickles
from .problems import Problem, raise_errors
from .steps.given import Steps

if TYPE_CHECKING:
    import typing_extensions

    # The default lets users write a plain `Message`; `typing` has it from Python 3.13.
    R_co = typing_extensions.TypeVar("R_co", bound=Request, covariant=True, default=Request)
else:
    R_co = TypeVar("R_co", bound=Request, covariant=True)
R = TypeVar("R", bound=Request)


@frozen(slots=False)
class Message(OpensOldPickles, Generic[R_co]):
    """A request that passed every rule. Get one from a builder or a reader; do not construct it.

    Attributes:
        request: The checked values, named after the steps.
        warnings: What to look at before you send it.
    """

    request: R_co
    _text: str = field(repr=False)
    warnings: tuple[Problem, ...] = field(eq=False)

    @property
    def pruefidentifikator(self) -> str | None:
        """The use case's number, such as "35001"; None in MIG 1.0, which had none yet."""
        return self.request.document_codes[self.request.document_code()]

    @property
    def version(self) -> str:
        """The version of the guide (MIG)."""
        return self.request.version

    @property
    def document_number(self) -> str:
        """The number in BGM. Keep it: quotes and refusals refer to it."""
        return self.request.document_number

    @property
    def reference(self) -> str:
        """The message reference in UNH."""
        return self.request.message_reference

    @property
    def created_at(self) -> datetime:
        """The time in DTM+137, in UTC."""
        return self.request.created_at

    def to_edifact(self) -> str:
        """Return the segments from UNH to UNT."""
        return self._text

    def to_dict(self) -> dict[str, Any]:
        """Return the request, ready for JSON. `from_dict` builds the message from it again."""
        return {"use_case": self.request.use_case, **stored_form(self.request)}

    def explain(self) -> str:
        """Return one numbered segment per line, beside its meaning."""
        # Imported here, so that a script which only builds starts quickly.
        from .composition.explanation import explain
        from .edifact.parser import segments_in

        return explain(self.request.edition().guide, segments_in(self._text))


def compose(request_type: type[R], steps: Steps) -> Message[R]:
    request = request_type.apply_rules(steps)
    if problems := tuple(steps.problems):
        raise_errors(problems)
    text = request.to_text(steps.edition.guide)
    return Message(request, text, problems)
