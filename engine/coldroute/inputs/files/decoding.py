"""Bytes to text, in whichever encoding a spreadsheet or an order system saved them."""

import codecs
import re

from coldroute.model.errors import InputError

_LATIN = ("cp1252", "cp1250", "mac_roman", "cp850")
_OTHER_SCRIPTS = ("gb18030", "big5", "cp932", "cp949", "cp1251", "cp1253", "cp1255", "cp1256")
_CHINESE_HEADINGS = re.compile("纬度|经度|坐标|客户|需求|时间|编号|重量")
_USUAL_IN_LATIN_TEXT = set("àáâäãåæçèéêëìíîïñòóôöõøùúûüßœąćčęěłńřśšůźżžőű’‘“”„–—…€£°«»\xa0")
_SAMPLE_BYTES = 200_000


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and the encoding's name if it had to be guessed."""
    if stated := encoding or _wide_encoding(content):
        try:
            return content.decode(stated).removeprefix("\ufeff"), None
        except LookupError:
            raise InputError(f"{stated} is not an encoding. Try utf-8, cp1252 or gbk.") from None
        except ValueError:
            raise InputError(
                f"The file is not whole {stated} text. Save it again as CSV UTF-8."
            ) from None
    try:
        return content.decode("utf-8-sig"), None
    except UnicodeDecodeError:
        guess = _guess(content[:_SAMPLE_BYTES])
        return content.removeprefix(codecs.BOM_UTF8).decode(guess, errors="replace"), guess


def _wide_encoding(content: bytes) -> str | None:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = content[0:2000:2], content[1:2000:2]
    if odd.count(0) > max(len(odd) / 3, 4 * even.count(0)):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > max(len(even) / 3, 4 * odd.count(0)) else None


def _guess(sample: bytes) -> str:
    """A table has too few words for statistics alone, so the likeliest cases come first."""
    if _CHINESE_HEADINGS.search(sample.decode("gb18030", errors="ignore")):
        return "gb18030"
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(map(len, runs)) < 1.5 * len(runs):  # accents stand alone among plain letters
        return min(_LATIN, key=lambda name: _oddities(sample.decode(name, errors="replace")))

    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", sample)[:-1] or runs)
    best = from_bytes(words, cp_isolation=[*_OTHER_SCRIPTS, "cp1252"]).best()
    return best.encoding if best else "cp1252"


def _oddities(text: str) -> int:
    strange = sum(not c.isascii() and c.lower() not in _USUAL_IN_LATIN_TEXT for c in text)
    return strange + len(re.findall("[a-z][À-ÞŠŽ“„–—…][a-z]", text))
