"""Which keys today's edition allows, and which it needs.

No list says so. We try steps out on the rules, and see what they object to.
"""

from collections.abc import Collection, Iterable
from typing import Any

from ..composition.request import Request
from ..guides.editions import todays_edition
from ..guides.fields import lineage
from ..market.identifiers import LOCATION_TYPES, MALO, MELO, NELO, SR, IdType
from ..problems import Rule, errors_in
from ..steps.given import Parts, Steps
from .keys import leaves

_SAMPLES = {MALO: "1" * 11, MELO: "DE" + "0" * 31, NELO: "E" + "0" * 10, SR: "C" + "0" * 10}


def allowed_keys(request_type: type[Request], role: str | None = None) -> list[str]:
    """Return the dotted path of each single value. 0 stands for any index."""
    today = todays_edition(request_type.editions)
    paths = [
        path
        for path, _ in leaves(request_type)
        if not any(request_type.comes_later(e, today) for e in lineage(path.replace(".0", "[]")))
    ]
    refused = _fields(request_type, role, paths, (Rule.EDITION, Rule.NOT_ALLOWED))
    return [path for path in paths if refused.isdisjoint(lineage(path))]


def missing_steps(request_type: type[Request], role: str | None, given: Iterable[str]) -> set[str]:
    """Return the steps that a request with these keys lacks."""
    return _fields(request_type, role, given, (Rule.MISSING,))


def location_types(request_type: type[Request], role: str | None) -> list[IdType]:
    """Return the types of ID that the step `location` takes."""

    def is_taken(sample: str) -> bool:
        steps = Steps({"location": sample, "role": role})
        request_type.apply_rules(steps)
        return not any(problem.rule == Rule.WRONG_KIND for problem in steps.problems)

    return [id_type for id_type in LOCATION_TYPES if is_taken(_SAMPLES[id_type])]


def _fields(
    request_type: type[Request], role: str | None, paths: Iterable[str], rules: Collection[Rule]
) -> set[str]:
    """Give each key some value, and return the fields that then break one of the rules.

    That the values are nonsense does no harm, since only the presence of a key is judged here.
    """
    values = Parts()
    for path in paths:
        *wholes, last = path.partition(".0")[0].split(".")
        parts: Any = values
        for whole in wholes:
            parts = vars(parts).setdefault(whole, Parts())
        setattr(parts, last, object())
    steps = Steps(vars(values) | ({"role": role} if role else {}))
    request_type.apply_rules(steps)
    return {problem.field for problem in errors_in(steps.problems) if problem.rule in rules}
