"""What the error codes of CONTRL and APERAK mean."""

from ..checking.codes import Code

CONTRL_TEXTS: dict[str, str] = {
    Code.UNSUPPORTED_SYNTAX: "unsupported syntax version or character set",
    Code.WRONG_RECIPIENT: "the file reached someone other than its receiver",
    Code.INVALID_VALUE: "invalid value",
    Code.MISSING: "something required is missing",
    Code.MISPLACED: "segment out of place",
    Code.TOO_MANY_PARTS: "too many elements or components",
    Code.DECIMAL_MARK: "wrong decimal mark",
    Code.BAD_SERVICE_ADVICE: "unusable service character",
    Code.INVALID_CHARACTER: "character outside the character set",
    Code.INVALID_SERVICE_CHARACTER: "service character out of place",
    Code.UNKNOWN_SENDER: "the receiver does not know the sender",
    Code.TEST_UNSUPPORTED: "the receiver takes no test files",
    Code.DUPLICATE: "the reference was used before",
    Code.REFERENCES_DIFFER: "the references of header and trailer differ",
    Code.WRONG_COUNT: "wrong count",
    Code.EMPTY: "the file holds no message",
    Code.SEGMENT_REPEATED: "segment repeated too often",
    Code.GROUP_REPEATED: "segment group repeated too often",
    Code.CHARACTER_TYPE: "letters in place of digits or the reverse",
    Code.NO_LEADING_DIGIT: "no digit before the decimal mark",
    Code.TOO_LONG: "value too long",
    Code.TOO_SHORT: "value too short",
}

APERAK_TEXTS = {
    "Z10": "the receiver does not know the ID",
    "Z14": "the receiver cannot find the object",
    "Z15": "more than one object fits",
    "Z16": "the object has left the grid area",
    "Z17": "the sender is not assigned to the object at that time",
    "Z18": "the receiver is not assigned to the object at that time",
    "Z21": "a reference within the request is wrong",
    "Z29": "required information is missing",
    "Z31": "the receiver refuses the request",
    "Z33": "the receiver cannot find the business case referred to",
    "Z34": "a period does not end after its start",
    "Z35": "a value has the wrong format",
    "Z37": "the sender may not send this request",
    "Z38": "more codes are given than allowed",
    "Z39": "a code is not allowed",
    "Z40": "a segment or group is repeated too often",
    "Z41": "a time is implausible",
    "Z43": "the request is not allowed for an object with this property",
    "Z44": "a property of the object differs from the receiver's records",
}


def text_for(code: str, texts: dict[str, str]) -> str:
    return texts.get(code) or f"error with the unknown code {code!r}"
