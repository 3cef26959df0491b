"""The steps that builders share."""

from collections.abc import Iterable, Mapping
from typing import Any, Generic, Self, TypeVar

from .building.request import Request
from .message import Message, compose
from .problems import Problem
from .steps import Parts, Steps, When
from .steps.given import GivenTwice

R = TypeVar("R", bound=Request)


class BaseBuilder(Generic[R]):
    """Steps so far. Each step returns a new builder, and none raises."""

    def __init__(self, request_type: type[R], steps: dict[str, object]) -> None:
        self._request_type = request_type
        self._steps = steps  # never changed, so that builders can be shared

    def sender(self, mp_id: str) -> Self:
        """Your market partner ID: a BDEW or DVGW code number, or a GLN (NAD+MS)."""
        return self._with("sender", mp_id)

    def receiver(self, mp_id: str) -> Self:
        """The market partner ID of the MSB that you ask for a quote (NAD+MR)."""
        return self._with("receiver", mp_id)

    def contact(
        self,
        name: str,
        *,
        email: str | None = None,
        phone: str | None = None,
        other_phone: str | None = None,
        mobile: str | None = None,
        fax: str | None = None,
    ) -> Self:
        """Who answers questions on your side, with at least one address (CTA, COM)."""
        return self._with(
            "contact",
            Parts(
                name=name, email=email, phone=phone, other_phone=other_phone, mobile=mobile, fax=fax
            ),
        )

    def document_number(self, text: str) -> Self:
        """Your number for the request, which answers refer to; random by default (BGM)."""
        return self._with("document_number", text)

    def message_reference(self, text: str) -> Self:
        """What tells the message from others in its file; random by default (UNH, UNT)."""
        return self._with("message_reference", text)

    def created_at(self, moment: When) -> Self:
        """The minute in which the request was made; now by default (DTM+137)."""
        return self._with("created_at", moment)

    def problems(self) -> list[Problem]:
        """Return the errors and warnings that `build` would find."""
        steps = Steps(self._steps)
        self._request_type.checked(steps)
        return list(steps.problems)

    def build(self, *, waive: Iterable[str] = ()) -> Message[R]:
        """Return the message, or raise `InvalidRequest` with every error.

        `waive` turns the rules "check-digit" and "product" into warnings.
        """
        return compose(self._request_type, Steps(self._steps, waive=waive))

    def __repr__(self) -> str:
        return f"<{self._request_type.use_case} with {list(self._steps)}>"

    def _with(self, step: str, value: object) -> Self:
        steps = self._steps.copy()
        steps[step] = value
        return type(self)(self._request_type, steps)

    def _with_more(self, step: str, items: tuple[object, ...]) -> Self:
        earlier = self._steps.get(step)
        return self._with(step, earlier + items if isinstance(earlier, tuple) else items)

    def _with_position(self, step: str, value: object) -> Self:
        return self._with(step, GivenTwice() if step in self._steps else value)


class Builder(BaseBuilder[R]):
    """The steps that the five use cases share."""

    def location(self, id: str) -> Self:
        """The ID of the location or resource that the request is about (NAD+DP, LOC+172)."""
        return self._with("location", id)

    def version(self, mig: str) -> Self:
        """Use this guide, such as "1.3", in place of the one in force (UNH)."""
        return self._with("version", mig)


def snapshot(items: object) -> Any:
    """Copy items, so that the caller can change or exhaust them without effect.

    What has no items stays as it is, for `build` to judge.
    """
    if isinstance(items, Iterable) and not isinstance(items, str | bytes | Mapping):
        return tuple(items)
    return items
