"""Answers written by hand, for tests in which their exact bytes matter."""

from tests.support.requests import THEM, US

PARTIES = f"NAD+MS+{THEM}::293'NAD+MR+{US}::293'"
UCI = f"UCI+F1+{US}:500+{THEM}:500+"
UCM = f"{UCI}4'UCM+M1+REQOTE:D:10A:UN:1.3c+4"


def answer_file(*messages, sender=THEM):
    body = "".join(f"UNH+1+{kind}:D:99Z:UN:9.9'{text}UNT+9+1'" for kind, text in messages)
    return f"UNB+UNOC:3+{sender}:500+{US}:500+261005:1100+A1'{body}UNZ+1+A1'"


def contrl(text, **options):
    return answer_file(("CONTRL", text + "'"), **options)


def aperak(text, code="313", header="RFF+ACE:F1'"):
    return answer_file(("APERAK", f"BGM+{code}+X'{header}XYZ+1'{PARTIES}{text}"))


def quote(number="D1", own="Q1", parties=PARTIES):
    return "QUOTES", f"BGM+310+{own}'RFF+AAV:{number}'RFF+Z13:15001'{parties}LIN+1'PRI+CAL:9'"


def as_test(file):
    return file.replace("+A1'UNH", "+A1++++++1'UNH")
