"""Excel's present formats, through calamine, with what calamine does not show put back."""

import io
import re
import zipfile
from html import escape
from typing import Any
from xml.etree import ElementTree

import python_calamine as calamine

from coldroute.inputs.files.sheet import MEGABYTE, UNCALCULATED, CellBudget, Grid, zero_padded

_TAG = rb"<(?:\w+:)?"
_FILLED = _TAG + rb"c [^>]*?\br=[\"']%b[\"'][^>/]*>"
_FILLED_COLUMN = re.compile(_FILLED % rb"([A-Z]{1,3})\d+")
_FILLED_ROW = re.compile(_FILLED % rb"[A-Z]{1,3}(\d{1,9})")
_ROW = re.compile(_TAG + rb"row\b([^>]*)>")
_PLAIN_ROW = re.compile(rb"<row\b([^>]*)>")  # much quicker to find
_ROW_NUMBER = re.compile(rb"\br=[\"'](\d{1,9})")
_HIDDEN = re.compile(rb"\bhidden=[\"'](?:1|true)")
_ERROR = re.compile(rb"(" + _TAG + rb"c\b[^>]*?\bt=)([\"'])e\2")
_BARE_ERROR = re.compile(rb"<((?:\w+:)?)c\b([^>/]*\bt=[\"']e[\"'][^>/]*)(?:/>|></\1c>)")
_TYPE = re.compile(rb" t=[\"']\w+[\"']")
_NO_VALUE = re.compile(
    rb"<((?:\w+:)?)c\b(?![^>]*t=[\"']str)([^>/]*)>\s*<\1f\b(?:[^>]*/>|[^>]*>[^<]*</\1f>)\s*"
    rb"(?:<\1v ?/>|<\1v></\1v>)?\s*</\1c>"
)
_STYLED = rb"<((?:\w+:)?)c\b(?![^>]*\bt=[\"'][^n])([^>/]*\bs=[\"'](%b)[\"'][^>/]*)><\1v>(\d{1,15})<"
_MERGES = re.compile(rb"<mergeCells[^<>]*>(?:\s*<mergeCell [^<>]*>)*+\s*</mergeCells>")
_NO_MERGES = b"<mergeCells></mergeCells>"
_FEWEST_CELLS_OF_A_TABLE = 4
_START_BYTES = 65_536
_MOST_BYTES_MOVED = 100 * MEGABYTE  # calamine holds a rewritten sheet unpacked
_LONGEST_SHARED = 100  # a longer text must count towards the limit wherever it is shown


def read_xlsx(archive: zipfile.ZipFile, content: bytes, budget: CellBudget) -> list[Grid]:
    parts, formats = _sheet_parts(archive), _padding_formats(archive)
    hidden_rows, rewritten, strays = {}, {}, set()
    for name, part in parts.items():
        xml = archive.read(part)
        rows = _PLAIN_ROW.findall(xml) or _ROW.findall(xml)
        if not _measure(name, xml, rows, budget):
            strays.add(name)
            continue
        hidden_rows[name] = frozenset(_hidden_rows(rows) if b"hidden=" in b"".join(rows) else ())
        if (shown := _merges_first(_as_shown(xml, formats))) != xml:
            rewritten[part] = shown
    xml = shown = b""  # calamine needs the memory
    book = calamine.CalamineWorkbook.from_filelike(
        _with_parts(archive, rewritten) if rewritten else io.BytesIO(content)
    )
    grids = []
    for about in book.sheets_metadata:
        if about.typ == calamine.SheetTypeEnum.WorkSheet and about.name not in strays:
            sheet = book.get_sheet_by_name(about.name, load_merged_cells=True)
            if about.name not in parts:
                height, width = (last + 1 for last in sheet.end or (0, 0))
                budget.spend(height * width, about.name, height, width)
            ranges = sheet.merged_cell_ranges or ()
            grid = Grid(
                about.name,
                _sharing_texts(sheet.to_python(skip_empty_area=False)),
                hidden=about.visible != calamine.SheetVisibleEnum.Visible,
                hidden_rows=hidden_rows.get(about.name, frozenset()),
                merged=tuple((a[1], a[0] + 1, b[0] + 1) for a, b in ranges if b[0] > a[0]),
                errors_unseen=not parts,
            )
            grids.append(grid)
    return grids


def _measure(name: str, xml: bytes, rows: list[bytes], budget: CellBudget) -> bool:
    """Calamine fills the whole rectangle up to the last cell. False for a few stray cells."""
    columns = _FILLED_COLUMN.findall(xml, 0, _START_BYTES)
    cells = xml.count(b"</c>")
    if not cells or _has_cell_beyond(max(columns, key=_column_number, default=b""), xml):
        columns = _FILLED_COLUMN.findall(xml)
        cells = len(columns)
    width = max(map(_column_number, set(columns)), default=0)
    height = max(map(int, _ROW_NUMBER.findall(b" ".join(rows))), default=0)
    if not cells <= height * width <= 2 * cells:  # rows may be formatted but empty
        height = max(map(int, set(_FILLED_ROW.findall(xml))), default=0)
    if cells < _FEWEST_CELLS_OF_A_TABLE and height * width > 10_000:
        return False
    budget.spend(height * max(width, 4), name, height, width)
    return True


def _has_cell_beyond(column: bytes, xml: bytes) -> bool:
    """Far quicker than listing the column of every cell."""
    later = [b"[A-Z]{%d}" % (len(column) + 1)]
    for place, letter in enumerate(column):
        if letter < ord("Z"):
            rest = b"[A-Z]" * (len(column) - place - 1)
            later.append(b"%b[%c-Z]%b" % (column[:place], letter + 1, rest))
    return bool(re.search(rb"r=[\"'](?:%b)" % b"|".join(later), xml))


def _sharing_texts(rows: list[list[Any]]) -> list[list[Any]]:
    """Equal texts as one object, which is then passed on and hashed once."""
    shared = dict[str, str]().setdefault
    return [
        [shared(c, c) if type(c) is str and len(c) <= _LONGEST_SHARED else c for c in row]
        for row in rows
    ]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1]))


def _hidden_rows(rows: list[bytes]) -> list[int]:
    number, hidden = 0, []
    for attributes in rows:
        stated = _ROW_NUMBER.search(attributes)
        number = int(stated[1]) if stated else number + 1
        if _HIDDEN.search(attributes):
            hidden.append(number)
    return hidden


def _as_shown(xml: bytes, formats: dict[bytes, str]) -> bytes:
    """Errors, formulas with no value and padded ids as text: calamine would blank or bare them."""

    def as_text(cell: re.Match[bytes], text: str, end: bytes) -> bytes:
        prefix, attributes, shown = cell[1], _TYPE.sub(b"", cell[2]), escape(text, quote=False)
        return b'<%bc%b t="str"><%bv>%b%b' % (prefix, attributes, prefix, shown.encode(), end)

    if _cells_hold(xml, b"f", b"<f", b":f"):
        xml = _NO_VALUE.sub(lambda c: as_text(c, UNCALCULATED, b"</%bv></%bc>" % (c[1], c[1])), xml)
    if _cells_hold(xml, b"e", b'"e"', b"'e'"):
        xml = _BARE_ERROR.sub(rb"<\1c\2><\1v>#N/A</\1v></\1c>", xml)
        xml = _ERROR.sub(rb'\1"str"', xml)
    if formats:
        styled = re.compile(_STYLED % b"|".join(formats))
        xml = styled.sub(
            lambda c: as_text(c, zero_padded(int(c[4]), formats[c[3]]) or "", b"<"), xml
        )
    return xml


def _merges_first(xml: bytes) -> bytes:
    """Calamine parses a sheet a second time as far as its merged cells, which follow the rest."""
    start, end = xml.find(b"<sheetData>", 0, _START_BYTES), xml.rfind(b"</sheetData>")
    if start < 0 or not _START_BYTES < end < _MOST_BYTES_MOVED:
        return xml
    merges = _MERGES.search(xml, end)
    if not merges and xml.find(b"mergeCell", end) >= 0:
        return xml
    whole = memoryview(xml)
    return b"".join((whole[:start], merges[0] if merges else _NO_MERGES, whole[start:]))


def _cells_hold(xml: bytes, letter: bytes, *marks: bytes) -> bool:
    """One letter is found many times sooner than the marks that it is part of."""
    cells = xml.find(b"sheetData") + len(b"sheetData"), xml.rfind(b"sheetData")
    return xml.find(letter, *cells) >= 0 and any(xml.find(mark, *cells) >= 0 for mark in marks)


def _with_parts(archive: zipfile.ZipFile, parts: dict[str, bytes]) -> io.BytesIO:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, parts.pop(name, b"") or archive.read(name))
    content.seek(0)
    return content


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Where an .xlsx file keeps each sheet; nothing for .xlsb."""
    parts = set(archive.namelist())
    if "xl/workbook.xml" not in parts:
        return {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    found = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next((value for name, value in sheet.items() if name.endswith("}id")), None)
        part = "xl/" + targets.get(link, "").removeprefix("/").removeprefix("xl/")
        if part in parts:
            found[sheet.get("name", "")] = part
    return found


def _padding_formats(archive: zipfile.ZipFile) -> dict[bytes, str]:
    """By style number, the formats that pad a number with zeros."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind(".//{*}numFmt")}
    used = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % number: code for number, code in enumerate(used) if zero_padded(1, code)}
