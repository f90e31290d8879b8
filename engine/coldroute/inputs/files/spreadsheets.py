"""Excel and OpenDocument workbooks, opened within limits."""

import io
import re
import zipfile
from xml.etree import ElementTree

from coldroute.inputs.cells.words import Cell
from coldroute.model.errors import InputError

_UNPACKED_PER_BYTE = 10
_BYTES_PER_CELL = 4
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>/]*>')
_ERROR_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d+)"[^>]* t="e">(?:<f[^<]*(?:</f>)?)?<v>([^<]*)')
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]{1,3})(\d+)"(?![^>]*t="str")[^>/]*><f[^>]*>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>'
)

Faults = dict[tuple[int, int], str]


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def read_sheets(content: bytes, most_bytes: int) -> list[tuple[str, list[list[Cell]], bool]]:
    """Each sheet's name and rows, and whether it is hidden."""
    import python_calamine as calamine

    try:
        faults = _inspect(content, most_bytes) if content.startswith(_ZIP) else {}
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = []
        for about in book.sheets_metadata:
            if about.typ == calamine.SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                last_row, last_column = sheet.end or (0, 0)
                _check_extent(about.name, last_row + 1, last_column + 1, most_bytes)
                rows = sheet.to_python(skip_empty_area=False)
                _put_back(faults.get(about.name, {}), rows)
                sheets.append(
                    (about.name, rows, about.visible != calamine.SheetVisibleEnum.Visible)
                )
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except calamine.PasswordError:
        raise InputError("The workbook has a password. Save a copy without one.") from None
    except BaseException:  # damage shows as any kind of error, even as a panic in the Rust reader
        raise InputError(
            "The file is damaged or is not a workbook. Open it in your spreadsheet program and "
            "save it again as .xlsx or CSV."
        ) from None
    return sheets


def column_letters(index: int) -> str:
    """0 is A and 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def _column_index(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1])) - 1


def _inspect(content: bytes, most_bytes: int) -> dict[str, Faults]:
    """Refuse what would exhaust memory, and find the faulty cells that calamine reads as blank."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > (most := _UNPACKED_PER_BYTE * most_bytes):
        raise InputError(
            f"The workbook unpacks to {unpacked / 1024**2:,.0f} MB, over the limit of "
            f"{most / 1024**2:,.0f} MB. Copy the sheets that the plan needs to a new workbook."
        )
    faults = {}
    for name, part in _sheet_parts(archive).items():
        xml = archive.read(part)
        width = height = 0
        for cell in _FILLED_CELL.finditer(xml):
            if (row := int(cell[2])) > height:
                height = row
                _check_extent(name, height, width, most_bytes)
            if len(cell[1]) > 1 or width < 26:
                width = max(width, _column_index(cell[1]) + 1)
        _check_extent(name, height, width, most_bytes)
        faults[name] = {
            (int(row) - 1, _column_index(letters)): sign + text.decode(errors="replace")
            for pattern, sign, clue in ((_ERROR_CELL, "", b't="e"'), (_UNCALCULATED, "=", b"<f"))
            if clue in xml
            for letters, row, text in pattern.findall(xml)
        }
    return faults


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Where an .xlsx file keeps each sheet; nothing for the other formats."""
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


def _check_extent(name: str, height: int, width: int, most_bytes: int) -> None:
    if height * width > (most := most_bytes // _BYTES_PER_CELL):
        raise InputError(
            f"The sheet {name} reaches to row {height:,} and column {column_letters(width - 1)}, "
            f"over the limit of {most:,} cells. Delete what lies outside the table."
        )


def _put_back(faults: Faults, rows: list[list[Cell]]) -> None:
    for (row, column), text in faults.items():
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = text
