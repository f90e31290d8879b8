"""Workbooks with what no library writes on request: errors, odd cells, and far too many."""

import io
import zipfile

import xlsxwriter

_ODS_SPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text")
)


def xlsx(rows, finish=lambda book, sheet: None):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Orders")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        finish(book, sheet)
    return content.getvalue()


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def with_xml(content, old, new, part="xl/worksheets/sheet1.xml"):
    parts = parts_of(content)
    assert old.encode() in parts[part]
    return zipped(parts | {part: parts[part].replace(old.encode(), new.encode())})


def ods_cell(value, attributes=""):
    if isinstance(value, int | float):
        attributes += f' office:value-type="float" office:value="{value}"'
    return f"<table:table-cell {attributes}><text:p>{value}</text:p></table:table-cell>"


def ods(*rows, attributes=""):
    """A cell that starts with < is XML. `attributes` are the last row's."""
    lines = ["".join(c if str(c).startswith("<") else ods_cell(c) for c in row) for row in rows]
    body = "".join(
        f"<table:table-row {attributes * (line is lines[-1])}>{line}</table:table-row>"
        for line in lines
    )
    sheet = f'<table:table table:name="Orders">{body}</table:table>'
    xml = f"<office:document-content {_ODS_SPACES}>{sheet}</office:document-content>"
    return zipped(
        {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": xml}
    )
