"""The steps that builders share."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Any, Generic, Self, TypeVar, cast

from attrs import fields_dict

from .composition.request import Request
from .guides.editions import todays_edition
from .message import Message, R_co, compose
from .problems import Problem, Rule, suggestion
from .steps.given import GivenTwice, Parts, Steps, describe, shown_by_name
from .steps.ids import IdLike
from .steps.moments import When
from .steps.native import native

# Beside its steps, a builder's dict has three more keys. No step has these names.
_NO_STEPS = "without"  # misspelt names that `without` got, for `build` to report
_INHERITED = "revise"  # the steps as `revise` took them from a message of an older edition
_REVISED = "revised"  # the names of the steps from `revise` that may yet be given once more

# Jedi does not follow `Self` from a base class, so a use case's steps would vanish from completion.
_Builder = TypeVar("_Builder", bound="CommonSteps")


class CommonSteps:
    """The steps that were given so far. Each step returns a new builder, and none raises."""

    _steps: dict[str, Any]  # never changed, so that builders can be shared

    def contact(
        self: _Builder,
        name: str,
        *,
        email: str | None = None,
        phone: str | None = None,
        other_phone: str | None = None,
        mobile: str | None = None,
        fax: str | None = None,
    ) -> _Builder:
        """Who answers questions on your side, with at least one address (CTA, COM)."""
        return self._with(
            "contact",
            Parts(
                name=name, email=email, phone=phone, other_phone=other_phone, mobile=mobile, fax=fax
            ),
        )

    def document_number(self: _Builder, text: str) -> _Builder:
        """Your number for the message, which answers refer to; random by default (BGM)."""
        return self._with("document_number", text)

    def message_reference(self: _Builder, text: str) -> _Builder:
        """The message's reference, unique in its file; random by default (UNH, UNT)."""
        return self._with("message_reference", text)

    def created_at(self: _Builder, moment: When) -> _Builder:
        """The minute in which the message was made; now by default (DTM+137)."""
        return self._with("created_at", moment)

    def without(self: _Builder, *steps: str) -> _Builder:
        """Take steps back by their names, as if they had never been given."""
        known, names = self._step_names(), list(map(native, steps))
        wanted = [name for name in names if isinstance(name, str) and name in known]
        kept = {name: value for name, value in self._steps.items() if name not in wanted}
        builder = self._copy(kept)
        unknown = tuple(name for name in names if not (isinstance(name, str) and name in known))
        return builder._with_more(_NO_STEPS, unknown) if unknown else builder

    @abstractmethod
    def _copy(self, steps: dict[str, object]) -> Self: ...

    @abstractmethod
    def _step_names(self) -> list[str]: ...

    def _with(self, step: str, value: object) -> Self:
        steps = self._steps.copy()
        steps[step] = value
        return self._copy(steps)

    def _with_more(self, step: str, items: tuple[object, ...]) -> Self:
        earlier = self._steps.get(step)
        return self._with(step, earlier + items if isinstance(earlier, tuple) else items)

    def _report_unknown(self, steps: Steps) -> None:
        for name in self._steps.get(_NO_STEPS, ()):
            advice = suggestion(name if isinstance(name, str) else "", self._step_names())
            text = f"{describe(name)} is no step of this builder. {advice}"
            steps.problems.add(Problem.error(Rule.CHOICE, "without", text))


class BaseBuilder(CommonSteps, Generic[R_co]):
    """The builder of any request, also a historic one."""

    def __init__(self, request_type: type[R_co], steps: dict[str, object]) -> None:
        self._request_type = request_type
        self._steps = steps

    def sender(self: _Builder, mp_id: IdLike) -> _Builder:
        """Your market partner ID: a BDEW or DVGW code number, or a GLN (NAD+MS)."""
        return self._with("sender", mp_id)

    def receiver(self: _Builder, mp_id: IdLike) -> _Builder:
        """The market partner ID of the MSB that you ask for a quote (NAD+MR)."""
        return self._with("receiver", mp_id)

    def problems(self, *, waive: Iterable[str] = ()) -> list[Problem]:
        """Return the errors and warnings that `build` would find."""
        steps = self._steps_to_check(waive)
        self._request_type.apply_rules(steps)
        return list(steps.problems)

    def build(self, *, waive: Iterable[str] = ()) -> Message[R_co]:
        """Return the message, or raise `InvalidRequest` with every error.

        `waive` turns the rules "check-digit" and "product" into warnings.
        """
        return compose(self._request_type, self._steps_to_check(waive))

    def __repr__(self) -> str:
        steps = {k: value for k, value in self._steps.items() if k not in (_INHERITED, _REVISED)}
        return f"<{self._request_type.use_case}({shown_by_name(steps)})>"

    @classmethod
    def _from_request(cls, request: Request) -> Self:
        steps = request.steps_to_repeat()
        is_older = request.edition().start < todays_edition(request.editions).start
        inherited = {_INHERITED: steps} if is_older else {}
        return cls(cast(Any, type(request)), {**steps, **inherited, _REVISED: frozenset(steps)})

    def _copy(self, steps: dict[str, object]) -> Self:
        return type(self)(self._request_type, steps)

    def _step_names(self) -> list[str]:
        return [name for name in fields_dict(self._request_type) if hasattr(self, name)]

    def _steps_to_check(self, waive: Iterable[str]) -> Steps:
        values = self._steps
        steps = Steps(values, waive=waive)
        if _INHERITED in values:
            steps.inherited = [
                s for s, value in values[_INHERITED].items() if values.get(s) is value
            ]
        self._report_unknown(steps)
        return steps

    def _with_position(self, step: str, value: object) -> Self:
        revised = self._steps.get(_REVISED)
        if revised and step in revised:
            return self._with(step, value)._with(_REVISED, revised - {step})
        return self._with(step, GivenTwice() if step in self._steps else value)


class Builder(BaseBuilder[R_co]):
    """The steps that the five use cases share. Annotate with it; do not construct it."""

    def location(self: _Builder, id: IdLike) -> _Builder:
        """The ID of the location or resource that the request is about (NAD+DP, LOC+172)."""
        return self._with("location", id)

    def version(self: _Builder, mig: str) -> _Builder:
        """Use this guide, such as "1.3", in place of the one in force (UNH)."""
        return self._with("version", mig)
