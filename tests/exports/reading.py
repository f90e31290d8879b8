"""Exports read back as the texts that a person would see."""

import csv
import io
import json
import re
import zipfile
from html.parser import HTMLParser

import pptx
from python_calamine import CalamineWorkbook


def sheets(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {
        name: book.get_sheet_by_name(name, load_merged_cells=False).to_python()
        for name in book.sheet_names
    }


def records(rows, first_heading):
    """The rows under the headings that begin with `first_heading`, as dictionaries."""
    top = next(n for n, row in enumerate(rows) if row[0] == first_heading and row[1])
    return [dict(zip(rows[top], row, strict=True)) for row in rows[top + 1 :]]


def formulas(workbook):
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        parts = [archive.read(n).decode() for n in archive.namelist() if "worksheets/sheet" in n]
    return re.findall("<f>(.*?)</f>", "".join(parts))


def worked_formulas(workbook):
    """The values of the Routes sheet's formulas over the rates, worked out afresh."""
    cells = sheets(workbook)

    def value(reference):
        sheet, column, row = reference.groups()
        return repr(cells["Assumptions" if sheet else "Routes"][int(row) - 1][ord(column) - 65])

    return [
        eval(re.sub(r"(Assumptions!)?\$?([A-Z])\$?(\d+)", value, formula), {"MAX": max})
        for formula in formulas(workbook)
        if "Assumptions!" in formula
    ]


def csv_rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def shapes(content):
    return [s for slide in pptx.Presentation(io.BytesIO(content)).slides for s in slide.shapes]


class _Visible(HTMLParser):
    def __init__(self):
        super().__init__()
        self.texts, self.tags = [], []

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        if self.lasttag not in ("script", "style"):
            self.texts.append(data)


def parsed_html(content):
    parser = _Visible()
    parser.feed(content.decode())
    return parser


def all_text(content, suffix):
    if suffix == ".html":
        texts = parsed_html(content).texts
    elif suffix == ".pptx":
        found = shapes(content)
        texts = [shape.text for shape in found if shape.has_text_frame]
        texts += [cell.text for s in found if s.has_table for cell in s.table.iter_cells()]
    elif suffix == ".xlsx":
        texts = [str(cell) for rows in sheets(content).values() for row in rows for cell in row]
    elif suffix == ".csv":
        texts = [f"{name} {cell}" for row in csv_rows(content) for name, cell in row.items()]
    else:
        texts = [json.dumps(json.loads(content), ensure_ascii=False).replace('\\"', '"')]
    return "\n".join(texts)
