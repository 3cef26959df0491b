"""The keys of a template workbook: which a role can use, and how much each is needed."""

from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

from ..composition.request import Request
from ..dict_form.allowed import allowed_keys, location_types, missing_steps
from ..dict_form.products import products_for, shortest_keys
from ..dict_form.schema import Schema, schema_of
from ..guides.common import MEDIA
from ..guides.fields import step_of
from ..market.identifiers import MELO
from ..market.products import Product, chapters, expiry_of, levels_to_order_at, name_in_text
from ..problems import all_of, either
from ..use_cases.combinations import FURTHER_FLOW_DIRECTION
from .columns import header_of
from .notes import note_for

# These would be wrong in a batch that is run again on another day.
_LEFT_OUT = ("version", "created_at", "message_reference")
_FOR_THRESHOLDS = "Required if the product's name ends in THRESHOLD. Otherwise leave it empty."


class Need(Enum):
    """In the order of the columns."""

    REQUIRED = auto()
    EXACTLY_ONE = auto()
    ADVISED = auto()
    AT_LEAST_ONE = auto()
    OPTIONAL = auto()


class Key(NamedTuple):
    header: str
    need: Need
    note: str
    products: list[Product]
    """What the role can order, or watch, by filling it in."""


def template_keys(request_type: type[Request], role: str | None) -> list[Key]:
    """Return the keys, the most needed step first. The parts of a step stay together."""
    form = _Form(request_type, role)
    steps = sorted(form.paths_of, key=lambda step: form.need_of(step).value)
    return [form.key(path) for step in steps for path in form.paths_of[step]]


class _Form:
    """What one role can ask for in one use case."""

    def __init__(self, request_type: type[Request], role: str | None) -> None:
        self._request_type, self._role = request_type, role
        self._schema = schema_of(request_type)
        allowed = allowed_keys(request_type, role)
        offered = (path for path in shortest_keys(allowed) if self._is_offered(step_of(path)))
        self.paths_of = {step: list(its) for step, its in groupby(["use_case", *offered], step_of)}
        self._choices = self._find_choices(allowed)
        """For each step that a request needs, all steps that will do for it, itself included."""

    def need_of(self, step: str) -> Need:
        if step not in self._choices:
            return Need.ADVISED if step == "document_number" else Need.OPTIONAL
        if len(self._choices[step]) == 1:
            return Need.REQUIRED
        return Need.AT_LEAST_ONE if self._products(step) else Need.EXACTLY_ONE

    def key(self, path: str) -> Key:
        schemas = self._schemas_along(path)
        need, demand = self._demand(path)
        german = ", ".join(each["title"] for each in schemas)
        # A step with a single product has no column for it. Its definition orders that product.
        products = self._products(path.replace(".definition", ".product"))
        description = self._locations() if path == "location" else schemas[-1]["description"]
        note = note_for(path, description, has_list=any(map(name_in_text, products)))
        return Key(header_of(path), need, f"{german}. {demand}\n{note}", products)

    def _is_offered(self, step: str) -> bool:
        """A step for which the role has no product is of no use to it."""
        if step == "market_locations":
            return any(each.code == FURTHER_FLOW_DIRECTION for each in self._products("products"))
        if step == "technical_resources":
            return self._levels("products") != {MELO.name}
        if any(step == chapter.step for chapter in chapters().values()):
            return bool(self._products(step))
        return step not in _LEFT_OUT

    def _find_choices(self, allowed: list[str]) -> dict[str, list[str]]:
        def missing_with(step: str) -> set[str]:
            its_paths = [path for path in allowed if step_of(path) == step]
            return missing_steps(self._request_type, self._role, its_paths)

        choices = {"use_case": ["use_case"], "role": ["role"]}
        for needed in missing_steps(self._request_type, self._role, []):
            will_do = [e for e in self.paths_of if e == needed or needed not in missing_with(e)]
            choices |= dict.fromkeys(will_do, will_do)
        return choices

    def _demand(self, path: str) -> tuple[Need, str]:
        """Return how much a key is needed, and that in words."""
        step, last_part = step_of(path), path.rpartition(".")[2]
        need, paths = self.need_of(step), self.paths_of[step]
        if last_part in MEDIA.values():
            addresses = [each for each in paths if each.rpartition(".")[2] in MEDIA.values()]
            return Need.AT_LEAST_ONE, f"Give at least one of {either(addresses)}."
        if ".thresholds." in path:
            return Need.OPTIONAL, _FOR_THRESHOLDS
        if not self._is_needed_in_its_step(path):
            return Need.OPTIONAL, "Optional."
        if need in (Need.REQUIRED, Need.ADVISED):
            return need, f"{need.name.capitalize()}."

        sentences = []
        if path == paths[0] and need is Need.EXACTLY_ONE:
            sentences.append(f"Give either {either(self._choices[step])}, but not both.")
        elif path == paths[0] and need is Need.AT_LEAST_ONE:
            sentences.append(self._how_to_combine(step))
        if len(paths) > 1:
            sentences.append(f"Required if another column of {step} is filled in.")
        return need, " ".join(sentences) or "Optional."

    def _how_to_combine(self, step: str) -> str:
        """Two positions can share a request if one kind of location can have both."""
        choices, levels = self._choices[step], self._levels(step)
        fitting = [each for each in choices if each != step and levels & self._levels(each)]
        combined = f"can be combined with {all_of(fitting)}" if fitting else "needs its own row"
        place = f"is for a {either(sorted(levels))}"
        return f"Give at least one of {either(choices)}. This one {place}, and {combined}."

    def _locations(self) -> str:
        """Name the kinds of location at which the role can order something."""
        id_types = location_types(self._request_type, self._role)
        if levels := set[str]().union(*map(self._levels, self.paths_of)):
            id_types = [each for each in id_types if each.name in levels]
        return f"The ID of {either(f'a {each} ({each.form})' for each in id_types)}."

    def _levels(self, step: str) -> set[str]:
        return {level for each in self._products(step) for level in levels_to_order_at(each)}

    def _products(self, path: str) -> list[Product]:
        """They come in the order of their names, so that those of one kind stand together."""
        products = products_for(self._request_type, path, self._role)
        return sorted((each for each in products if not expiry_of(each)), key=name_in_text)

    def _is_needed_in_its_step(self, path: str) -> bool:
        whole, _, part = path.removesuffix(".0").rpartition(".")
        if not whole:
            return True
        # The schema serves all editions, and only the older ones do without an IPv6 address.
        return part == "ipv6_uri" or part in self._schemas_along(whole)[-1].get("required", ())

    def _schemas_along(self, path: str) -> list[Schema]:
        """Return the schema of the step, and that of each part down to the key."""
        schemas, schema = [], self._schema
        for part in path.split("."):
            if part != "0":
                schema = schema.get("items", schema)["properties"][part]
                schemas.append(schema)
        return schemas
