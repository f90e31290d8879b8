"""Tasks that need no search, in a module that a cluster's workers can import."""

import os
import time
from pathlib import Path

from coldroute.model.errors import InputError
from coldroute.model.record import Record
from coldroute.studies.runner.executor import StudyTask
from coldroute.studies.runner.journal import Journal, pack, unpack


class Description(Record):
    format: int = 1
    kind: str = "toy"
    size: int = 1


def journal_in(folder):
    journal = Journal(folder)
    journal.claim(Description())
    return journal


def spell(context, letter):
    before = b"".join(unpack(output, "word") for output in context.earlier)
    return pack({"word": before + context.shared + letter.encode()})


def refuse(context):
    raise InputError("This task cannot be done.")


def hang_once(context, marker):
    """The first process to run this writes its id and never ends."""
    if not Path(marker).exists():
        Path(marker).write_text(str(os.getpid()))
        time.sleep(600)
    return spell(context, "h")


def diamond():
    return [
        StudyTask("a", spell, ("a",)),
        StudyTask("b", spell, ("b",), after=("a",)),
        StudyTask("c", spell, ("c",), after=("a",)),
        StudyTask("d", spell, ("d",), after=("b", "c")),
    ]


def word(journal, key):
    return unpack(journal.read(key), "word")
