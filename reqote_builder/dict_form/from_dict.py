"""From the dict form to a message."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..building.request import Request
from ..catalogue import REQUEST_TYPES
from ..message import Message, compose
from ..problems import InvalidRequest, Problem, Rule, closest, suggestion
from ..steps.given import Steps, describe
from .converter import keys_of, structure, unknown_key


def from_dict(data: Mapping[str, Any], *, waive: Iterable[str] = ()) -> Message:
    """Build a message from what `Message.to_dict` returns, or from the like written by hand.

    Raises `InvalidRequest` as `build` does. Unknown keys and wrong types are errors too.
    """
    request_type = _request_type(data)
    known = keys_of(request_type)
    given: dict[str, object] = {}
    steps = Steps(given, waive=waive)
    for key, value in data.items():
        if key in known:
            given[key], problems = structure(value, known[key], key)
            for problem in problems:
                steps.error(*problem)
            if problems:
                steps.give_up(key)
        elif key != "use_case":
            steps.error(Rule.UNKNOWN_KEY, str(key), unknown_key(key, request_type))
            # The key that was meant is not missing as well.
            if meant := closest(str(key), known.keys() - data.keys()):
                steps.give_up(meant)
    return compose(request_type, steps)


def _request_type(data: object) -> type[Request]:
    if not isinstance(data, Mapping):
        text = f"the request has the type {type(data).__name__}. Pass a dict, in JSON an object."
        raise InvalidRequest([Problem.error(Rule.WRONG_TYPE, "", text)])
    name = data.get("use_case")
    if isinstance(name, str) and name in REQUEST_TYPES:
        return REQUEST_TYPES[name]
    advice = suggestion(name if isinstance(name, str) else "", REQUEST_TYPES)
    if "use_case" in data:
        problem = Problem.error(Rule.CHOICE, "use_case", f"{describe(name)} is unknown. {advice}")
    else:
        problem = Problem.error(Rule.MISSING, "use_case", f"is missing. {advice}")
    raise InvalidRequest([problem])
