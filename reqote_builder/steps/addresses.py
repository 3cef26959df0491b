"""Checking a given e-mail address or phone number.

What the handbook forbids is an error. What it allows, but nobody can reach, is a warning.
"""

import re
from numbers import Number

from ..edifact.charset import character_in_words
from ..problems import Rule
from . import values
from .given import Given

# Only the two usual forms are compiled here. The others wait until a value needs them.
_USUAL_EMAIL = re.compile(r"[\w+-]{1,64}(?:\.[\w+-]{1,64})?@[\w-]{1,63}\.\w{1,63}", re.ASCII)
_ONE_EMAIL = r"[^@\s,;]+@[^@\s,;]+"
_UNREACHABLE_EMAILS = {
    r"(?i)^mailto:": "starts with mailto:, which belongs to a link. Leave that out",
    r"[<>]": "has angle brackets. Pass only what stands between them",
    "\xad": "has a soft hyphen (U+00AD), which is invisible. Remove it",
    r"^\.|\.\.|\.@|@\.|\.$": "has a stray dot. Remove it",
    r"@[^.\[]*$": "has no dot after the @. Add the end of the domain",
    r"@(?!\[).*[^\w.-]": "has a character that no domain has. Correct what follows the @",
    r'^(?!".*"@).*[:()\[\]\\"].*@': "has a colon, bracket or quote before the @. Remove it",
}

# ITU-T E.164 sets the most. The fewest are those of the smallest countries, and of 030 115.
_FEWEST_PHONE_DIGITS, _MOST_PHONE_DIGITS = 7, 15
# A slash follows the area code, as in 033203/55501. After this many digits, counted with the
# country code, it more likely follows a whole number, as in 0221 55501/55502.
_DIGITS_OF_A_WHOLE_NUMBER = 9
# Where slashes only group the digits, as in 089/12345/678, a short group ends the number.
_SHORT_GROUP = r" *[0-9]{1,4} *"
_USUAL_PHONE = re.compile(rf"\+(?!0|490)[0-9]{{{_FEWEST_PHONE_DIGITS},{_MOST_PHONE_DIGITS}}}")
_PHONE = r"\+[0-9]+"
_PHONE_PUNCTUATION = f"[{values.BLANKS}()/.\\-\u2010-\u2013]"
# The 0 of a German area code is not dialled after +49. In some countries, such as Italy, it is.
_TRUNK_ZERO = r"(?<=^\+49)0(?=[1-9])"


def email_address(given: Given) -> str:
    if type(given.value) is str and _USUAL_EMAIL.fullmatch(given.value):
        return given.value
    address = values.checked_text(given)
    if not given.steps.edition.com_formats:
        return address
    if "@" not in address or "." not in address:
        text = "is no e-mail address, which has an @ and a dot [939]. Correct it."
        given.error(Rule.EMAIL, f"{given.shown} {text}")
    elif not re.fullmatch(_ONE_EMAIL, address):
        text = f"is not exactly one e-mail address {given.steps.edition.single_address}."
        text += " Pass a single one, without a name."
        given.error(Rule.EMAIL, f"{given.shown} {text}")
    elif given.ok:
        faults = (why for each, why in _UNREACHABLE_EMAILS.items() if re.search(each, address))
        if why := next(faults, None):
            given.warn(Rule.EMAIL, f"no mail can reach {given.shown}: it {why}.")
    return address


def phone_number(given: Given) -> str:
    if type(given.value) is str and _USUAL_PHONE.fullmatch(given.value):
        return given.value
    if not given.steps.edition.com_formats:
        return values.checked_text(given)
    is_well_formed = isinstance(given.value, str) and re.fullmatch(_PHONE, given.value)
    number = _well_formed_phone(given) if is_well_formed else _tidied_phone(given)
    if given.ok and (why := _why_undialable(number, written=str(given.value))):
        given.warn(Rule.PHONE, f"{given.shown} cannot be dialled: {why}.")
    return number


def _well_formed_phone(given: Given) -> str:
    """A file or a stored dict with "+49030..." must give the message that it always gave."""
    number, source = values.checked_text(given), given.steps.wording.source
    dialable = re.sub(_TRUNK_ZERO, "", number)
    if source == "dict" and dialable != number:
        given.warn(Rule.PHONE, f"{given.shown} cannot be dialled with that 0. Write {dialable}.")
    return number if source in ("file", "dict") else dialable


def _tidied_phone(given: Given) -> str:
    is_number = isinstance(given.value, Number) and not isinstance(given.value, bool)
    expected = "text, since a number has no leading 0 or +" if is_number else "text"
    number = _international(values.string(given, expected))
    if odd := re.search("[^ -~]", number):  # it may be invisible, or look like a digit
        text = f"has {character_in_words(odd[0])}, but a phone number has only + and digits [940]."
        given.error(Rule.PHONE, f"{given.shown} {text} Type it anew, like +49305550100.")
    elif given.steps.from_file or not re.fullmatch(_PHONE, number):
        given.error(
            Rule.PHONE,
            f"{given.shown} is not one phone number with its country or area code [940]. "
            "Write it like +49305550100.",
        )
    elif len(number) - 1 > _MOST_PHONE_DIGITS:
        text = f"has too many digits for one phone number {given.steps.edition.single_address}."
        given.error(Rule.PHONE, f"{given.shown} {text} Pass a single one.")
    return number


def _why_undialable(number: str, *, written: str) -> str:
    digits = number.removeprefix("+")
    head, _, tail = written.rpartition("/")
    before_the_slash = _international(head).removeprefix("+")
    if digits.startswith("0"):
        return "no country code starts with 0. Write + or 00 before it, not both"
    if digits.startswith("4900"):
        return "no German area code starts with 00. Write it like +49305550100"
    if len(digits) < _FEWEST_PHONE_DIGITS:
        return "it is too short. Pass the whole number, like +49305550100"
    if len(digits) > _MOST_PHONE_DIGITS:
        return f"a phone number has at most {_MOST_PHONE_DIGITS} digits. Pass a single one"
    follows_a_whole_number = _DIGITS_OF_A_WHOLE_NUMBER <= len(before_the_slash) < len(digits)
    if follows_a_whole_number and not ("/" in head and re.fullmatch(_SHORT_GROUP, tail)):
        return f"it looks like two numbers, and is sent as {number}. Pass one, without the slash"
    return ""


def _international(written: str) -> str:
    written = re.sub("(?i)^ *tel:", "", written)
    number = re.sub(_PHONE_PUNCTUATION, "", written)
    if number.startswith(("+", "00")):
        # In "+49 (0)30" the 0 is dialled only from inside the country.
        number = re.sub(_PHONE_PUNCTUATION, "", re.sub(r"\( ?0 ?\)", "", written, count=1))
        return re.sub(_TRUNK_ZERO, "", re.sub("^00(?=[1-9])", "+", number))
    return re.sub("^0(?=[1-9])", "+49", number)
