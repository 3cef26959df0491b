"""Names for the cases of a parametrised test, so that a failure says which case it is.

pytest would call a case "builder7", or print a whole file. Here a builder or a file is named by
how it differs from the sound one that it was made from. Two cases of one name fail the run.
"""

import re
from datetime import date
from difflib import SequenceMatcher

import reqote_builder as reqote
from reqote_builder.builder import BaseBuilder
from tests.support import requests
from tests.support.files import file_of

_LONGEST = 70
_SOUND_BUILDERS = [
    *[requests.TAKEOVER, requests.BILLING, requests.ESA, requests.CONFIGURATION, requests.CHANGE],
    *[requests.FIRST_EDITION, requests.DRAFT],
]
_SOUND_STEPS = {each._request_type: each._steps for each in _SOUND_BUILDERS}
_SOUND_FILES = [
    file_of(each).split("'")
    for each in [
        *_SOUND_BUILDERS,
        requests.SUPPLIER_CHANGE,
        requests.esa_gateway(requests.threshold()),
    ]
]


def case_id(value):
    return ascii(_name(value))[1:-1] or "empty"


def _name(value):
    match value:
        case BaseBuilder():
            return f"{value._request_type.use_case}({_changed_steps(value)})"
        case reqote.OrderBuilder():
            return _shorten(repr(value).replace("<", "").replace(">", ""))
        case reqote.Interchange():
            return f"file {value.reference}"
        case dict():
            return _shorten("{" + ",".join(f"{k}={_name(each)}" for k, each in value.items()) + "}")
        case list() | tuple():
            return _shorten(f"[{','.join(map(_name, value))}]")
        case bytes() if value.startswith((b"PK\x03\x04\x14", b"\x1f\x8b")):
            return "an archive"  # its bytes hold the time at which it was made
        case bytes():
            return "b" + _name(value.decode("latin-1"))
        case str() if "UNH+M1+REQOTE" in value:
            return _shorten(_changed_segments(value.split("'")))
        case int() if abs(value) > 10**_LONGEST:
            return f"an int of {value.bit_length()} bits"
        case date():
            return f"{type(value).__name__} {value}"
        case _ if callable(value):
            return getattr(value, "__name__", type(value).__name__)
    return _shorten(re.sub(" at 0x[0-9a-fA-F]+", "", str(value)))


def _changed_steps(builder):
    sound, steps = _SOUND_STEPS[builder._request_type], builder._steps
    changed = (
        f"{step}={_name(value)}"
        for step, value in steps.items()
        if repr(value) != repr(sound.get(step))
    )
    return ",".join([*changed, *(f"no {step}" for step in sound if step not in steps)])


def _changed_segments(segments):
    sound = min(_SOUND_FILES, key=lambda each: len(set(each) ^ set(segments)))
    changes = []
    for how, start, end, new_start, new_end in SequenceMatcher(None, sound, segments).get_opcodes():
        new = [each for each in segments[new_start:new_end] if how != "equal"]
        changes += new or [f"no {each}" for each in sound[start:end] if how == "delete"]
    return "'".join(changes) or "sound"


def _shorten(text):
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST // 2]}..{text[-_LONGEST // 2 :]}"
