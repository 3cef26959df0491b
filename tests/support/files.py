"""Files to damage, and what a check says of them."""

import reqote_builder as reqote
from tests.support.requests import IN_AHB_1_2, TAKEOVER


def file_of(*builders, reference="F1", **options):
    messages = [builder.build() for builder in builders]
    file = reqote.Interchange(messages, reference=reference, created_at=IN_AHB_1_2, **options)
    return file.to_bytes().decode("latin-1")


def changed(old, new, builder=TAKEOVER):
    """A file with one change. The count in UNT follows, so that it is the only mistake."""
    text = file_of(builder)
    assert old in text
    count = builder.build().to_edifact().count("'")
    recounted = count + new.count("'") - old.count("'")
    return text.replace(old, new, 1).replace(f"UNT+{count}+", f"UNT+{recounted}+")


def errors(source, **options):
    return [p for p in reqote.check(source, **options).problems if p.severity == "error"]


def verdict(source):
    """The CONTRL from UCI's action on, without its envelope."""
    segments = reqote.check(source).contrl().decode("latin-1").split("'")[3:-3]
    return "'".join([segments[0].split("+", 4)[4], *segments[1:]])
