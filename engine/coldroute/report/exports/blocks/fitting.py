"""Text in a fixed space. Office files hold sizes, so the writer must estimate what will fit."""

import math
import re
import unicodedata

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NARROW = frozenset(" .,:;'!|()[]/-fijlrtI")
_WIDE = frozenset("mwMW%@")


def printable(text: str) -> str:
    """The text with a space for each control character, which would corrupt an Office file."""
    return _NOT_IN_XML.sub(" ", text)


def width_em(text: str) -> float:
    """About how wide one line is in Arial, in multiples of the font size, erring on the wide."""
    return sum(map(_letter_em, text))


def count_lines(text: str, line_em: float) -> int:
    """How many lines the text takes when wrapped at spaces."""
    lines = 0
    for paragraph in text.split("\n"):
        lines, used = lines + 1, 0.0
        for word in paragraph.split(" "):
            word_em = width_em(word)
            if used and used + word_em > line_em:
                lines, used = lines + 1, 0.0
            broken = max(0, math.ceil(word_em / line_em) - 1)
            lines += broken
            used += word_em - broken * line_em + _letter_em(" ")
    return lines


def clipped(text: str, line_em: float, lines: int = 1) -> str:
    """The text on at most so many lines, ending in an ellipsis if any was cut."""
    text = " ".join(printable(text).split())
    if count_lines(text, line_em) <= lines:
        return text
    text = text[: math.ceil(line_em * lines / _letter_em(" "))]
    while text and count_lines(text + "…", line_em) > lines:
        text = text[:-1]
    return text.rstrip() + "…"


def _letter_em(letter: str) -> float:
    if letter in _NARROW:
        return 0.32
    if letter in _WIDE or (letter > "\u10ff" and unicodedata.east_asian_width(letter) in "WF"):
        return 1.0
    return 0.72 if letter.isupper() else 0.57
