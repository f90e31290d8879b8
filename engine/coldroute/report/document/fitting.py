"""Office files hold sizes and scales, so the writer must work out what will fit."""

import math
import re
import unicodedata
from collections.abc import Sequence

from coldroute.report.document.content import Format

BOLD = 1.07  # how much wider bold type is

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
    text = " ".join(filter(None, re.split(r"[ \t\r\n]", printable(text))))
    if count_lines(text, line_em) <= lines:
        return text
    text = text[: math.ceil(line_em * lines / _letter_em(" "))]
    while text and count_lines(text + "…", line_em) > lines:
        text = text[:-1]
    return text.rstrip() + "…"


def axis_scale(values: Sequence[float], shown: Format) -> tuple[float, float, float, Format]:
    """An axis that frames the points: its ends, its step, and a format that tells ticks apart.

    Left alone, Office starts at 0 once the points span a sixth of their size.
    """
    from matplotlib.ticker import MaxNLocator

    low, high = min(values), max(values)
    margin = max((high - low) * 0.02, abs(high) * 0.002) or 1.0
    bottom = max(low - margin, 0.0) if low >= 0 else low - margin
    top = min(high + margin, 1.0) if shown.kind == "share" and high <= 1 else high + margin
    ticks = [
        float(f"{t:.10g}") for t in MaxNLocator(7, steps=[1, 2, 5, 10]).tick_values(bottom, top)
    ]
    step = float(f"{ticks[1] - ticks[0]:.1g}")
    decimals = -math.floor(math.log10(step) + 1e-9) - (2 if shown.kind == "share" else 0)
    return ticks[0], ticks[-1], step, Format(shown.kind, max(0, decimals), shown.signed)


def _letter_em(letter: str) -> float:
    if letter in _NARROW:
        return 0.32
    if letter in _WIDE or (letter > "\u10ff" and unicodedata.east_asian_width(letter) in "WF"):
        return 1.0
    return 0.72 if letter.isupper() else 0.57
