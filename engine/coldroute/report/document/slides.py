"""A widescreen deck of native text, tables and charts. Sizes are in points."""

import copy
import io
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any, NamedTuple

from pptx.enum.text import MSO_ANCHOR
from pptx.util import Pt

from coldroute.report.document import slide_master as master
from coldroute.report.document import style
from coldroute.report.document.content import Chart, Section, Table, Tile
from coldroute.report.document.fitting import clipped, count_lines, printable, width_em
from coldroute.report.document.slide_charts import add_chart, rgb
from coldroute.report.document.slide_tables import LINE_SPACING, MeasuredTable

_GAP_PT = 18
_PARAGRAPH_GAP_PT = 8
_NOTE_PT = 11
_BOLD = 1.07
_TITLE_EM = master.INNER_PT / master.TITLE_PT / _BOLD
_MOST_REMARK_LETTERS = 520  # more would shrink the remarks beside a chart past reading


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    def columns(self, *weights: float) -> list["Box"]:
        spans = _split(self.left, self.width, weights)
        return [self._replace(left=left, width=width) for left, width in spans]

    def rows(self, *weights: float) -> list["Box"]:
        spans = _split(self.top, self.height, weights)
        return [self._replace(top=top, height=height) for top, height in spans]

    @property
    def frame(self) -> tuple[int, int, int, int]:
        return Pt(self.left), Pt(self.top), Pt(self.width), Pt(self.height)


_FOOTER = Box(*master.FOOTER_FRAME)


class Slide:
    """One slide; `body` is the room between its title and its footer."""

    def __init__(self, page: Any, body: Box) -> None:
        self.page, self.body = page, body

    def text(
        self,
        paragraphs: Sequence[str],
        box: Box,
        size_pt: int = 16,
        *,
        colour: str = "",
        bold: bool = False,
    ) -> Any:
        """Paragraphs at that size, or at a smaller one if that is what fits."""
        width_pt = box.width / (_BOLD if bold else 1)
        while size_pt > 10 and _height_pt(paragraphs, width_pt, size_pt) > box.height:
            size_pt -= 1
        shape = self.page.shapes.add_textbox(*box.frame)
        frame = shape.text_frame
        frame.word_wrap = True
        frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
        for index, text in enumerate(paragraphs):
            paragraph = frame.add_paragraph() if index else frame.paragraphs[0]
            paragraph.space_before = Pt(_PARAGRAPH_GAP_PT if index else 0)
            _add_run(paragraph, text, size_pt, colour, bold)
        return shape

    def note(self, text: str) -> None:
        """Small print at the foot of the body, which shrinks to make room. Call this first."""
        if text:
            text = clipped(text, self.body.width / _NOTE_PT, 4)
            height_pt = _height_pt([text], self.body.width, _NOTE_PT)
            left, top, width, height = self.body
            box = Box(left, top + height - height_pt, width, height_pt)
            self.text([text], box, _NOTE_PT, colour=style.MUTED)
            self.body = Box(left, top, width, height - height_pt - _PARAGRAPH_GAP_PT)

    def chart(self, chart: Chart, box: Box) -> None:
        _describe(add_chart(self.page.shapes, chart, box.frame), chart.title or chart.y_title)

    def table(self, table: Table, box: Box) -> None:
        """A short table, as large as fits. For any length, use `Deck.table_slides`."""
        measured = _largest_fit(table, box, smallest_pt=9)
        measured.draw(self.page.shapes, measured.rows, box.left, box.top)

    def picture(self, png: bytes, box: Box, description: str) -> None:
        """A picture that has the box's proportions."""
        _describe(self.page.shapes.add_picture(io.BytesIO(png), *box.frame), description)

    def tiles(self, tiles: Sequence[Tile], box: Box) -> None:
        boxes = box.columns(*[1] * len(tiles))
        inner_pt = boxes[0].width - 28
        widest_em = max(width_em(tile.value) for tile in tiles) * _BOLD
        value_pt = max(12, min(32, int(inner_pt / widest_em)))
        for tile, place in zip(tiles, boxes, strict=True):
            shape = self.page.shapes.add_textbox(*place.frame)
            shape.fill.solid()
            shape.fill.fore_color.rgb = rgb(style.MARKED_FILL)
            frame = shape.text_frame
            frame.word_wrap, frame.vertical_anchor = True, MSO_ANCHOR.TOP
            frame.margin_left = frame.margin_right = frame.margin_top = Pt(14)
            _add_run(frame.paragraphs[0], tile.label, 14, style.MUTED)
            _add_run(frame.add_paragraph(), tile.value, value_pt, style.BRAND, bold=True)
            _add_run(frame.add_paragraph(), clipped(tile.remark, inner_pt / 13, 3), 13)

    def speaker_notes(self, lines: Sequence[str]) -> None:
        self.page.notes_slide.notes_text_frame.text = printable("\n".join(lines))


class Deck:
    """Opens with a cover. `footer` and `warning` stand on every slide after it."""

    def __init__(
        self, title: str, subtitle: Sequence[str] = (), *, footer: str = "", warning: str = ""
    ) -> None:
        self._deck = master.empty_deck()
        self._footer, self._warning = footer, warning
        about = self._deck.core_properties
        about.title, about.comments = clipped(title, 70), ""
        about.author = about.last_modified_by = "ColdRoute"
        about.created = about.modified = datetime.now(UTC)
        cover = self._add(master.COVER)
        cover.shapes.title.text = clipped(title, 816 / 40 / _BOLD, 3)
        cover.placeholders[1].text = "\n".join(clipped(line, 40, 2) for line in subtitle)

    def slide(self, title: str, *, layout: str = master.TITLE_ONLY) -> Slide:
        """A slide to fill. A good title states the finding, in two lines at most."""
        page = self._add(layout)
        page.shapes.title.text = clipped(title, _TITLE_EM, 2)
        for placeholder in page.slide_layout.placeholders:
            kind = placeholder.placeholder_format.type.name
            if kind in ("FOOTER", "SLIDE_NUMBER"):  # python-pptx leaves these on the layout
                element = copy.deepcopy(placeholder.element)
                element.xpath(".//p:cNvPr")[0].set("id", str(len(page.shapes) + 2))
                page.shapes.title.element.getparent().append(element)
            if kind == "FOOTER":
                footer = page.shapes[-1]
                # LibreOffice ignores the master's look for a footer that has no place of its own.
                footer.left, footer.top, footer.width, footer.height = _FOOTER.frame
                _add_run(footer.text_frame.paragraphs[0], clipped(self._footer, 75), 10)
        slide = Slide(page, self._body)
        if self._warning:
            box = Box(master.MARGIN_PT, 490, master.INNER_PT, 18)
            warning = clipped(self._warning, box.width / 12 / _BOLD)
            slide.text([warning], box, 12, colour=style.WARNING, bold=True)
        return slide

    def add_section(self, section: Section) -> None:
        """Chart slides with the lines beside the first, or bullets; then the tables."""
        title, lines = section.title, list(section.lines)
        if section.lead and count_lines(section.lead, _TITLE_EM) <= 2:
            title = section.lead
        elif section.lead:
            lines.insert(0, section.lead)
        beside = bool(section.charts) and sum(map(len, lines)) <= _MOST_REMARK_LETTERS
        for number, pair in enumerate(section.chart_pairs()):
            remarks = lines if beside and not number else ()
            self.chart_slide(title, *pair, remarks=remarks, note=section.note)
            title = section.title
        if not beside and (lines or not section.tables):
            notes = [section.note] if section.note and not section.charts else []
            self.bullet_slides(title, [*lines, *notes])
            title = section.title
        elif not section.charts and section.note:
            first, *others = section.tables
            noted = replace(first, note=f"{first.note} {section.note}".strip())
            section = replace(section, tables=[noted, *others])
        for table in section.tables:
            self.table_slides(table, table.title or title if title == section.title else title)
            title = section.title

    def chart_slide(
        self, title: str, *charts: Chart, remarks: Sequence[str] = (), note: str = ""
    ) -> Slide:
        """Charts side by side. Remarks go beside one chart, or below several."""
        slide = self.slide(title)
        slide.note(note)
        room = slide.body
        if remarks:
            room, beside = room.columns(2.3, 1) if len(charts) == 1 else room.rows(3, 1)
            slide.text(remarks, beside)
        for chart, box in zip(charts, room.columns(*[1] * len(charts)), strict=True):
            slide.chart(chart, box)
        return slide

    def table_slides(self, table: Table, title: str = "") -> None:
        """A table over as many slides as it needs, with its headings on each."""
        title = title or table.title
        slide = self.slide(title)
        slide.note(table.note)
        measured = _largest_fit(table, slide.body, smallest_pt=11)
        for number, rows in enumerate(measured.pages(slide.body.height)):
            if number:
                slide = self.slide(f"{title} (continued)")
                slide.note(table.note)
            measured.draw(slide.page.shapes, rows, slide.body.left, slide.body.top)

    def bullet_slides(self, title: str, lines: Sequence[str], size_pt: int = 16) -> None:
        """Bullet points over as many slides as they need."""
        width_pt, pages = self._body.width - 18, list[list[str]]([[]])
        for line in (clipped(line, width_pt / size_pt, 8) for line in lines):
            if _height_pt([*pages[-1], line], width_pt, size_pt) > self._body.height:
                pages.append([])
            pages[-1].append(line)
        for number, page in enumerate(pages):
            slide = self.slide(f"{title} (continued)" if number else title, layout=master.BULLETS)
            frame = slide.page.placeholders[1].text_frame
            for index, line in enumerate(page):
                _add_run(frame.add_paragraph() if index else frame.paragraphs[0], line, size_pt)

    def render(self) -> bytes:
        file = io.BytesIO()
        self._deck.save(file)
        return file.getvalue()

    @property
    def _body(self) -> Box:
        return Box(master.MARGIN_PT, 100, master.INNER_PT, 384 if self._warning else 402)

    def _add(self, layout: str) -> Any:
        return self._deck.slides.add_slide(self._deck.slide_layouts.get_by_name(layout))


def _largest_fit(table: Table, box: Box, smallest_pt: int) -> MeasuredTable:
    """The table at the largest size that fits the box, or else at the smallest."""
    for size_pt in range(min(16, 22 - len(table.columns)), smallest_pt, -1):
        if (len(table.rows) + 1) * size_pt * LINE_SPACING < box.height:
            measured = MeasuredTable(table, box.width, size_pt)
            if len(measured.pages(box.height)) == 1:
                return measured
    return MeasuredTable(table, box.width, smallest_pt)


def _split(start: float, length: float, weights: Sequence[float]) -> list[tuple[float, float]]:
    unit = (length - _GAP_PT * (len(weights) - 1)) / sum(weights)
    return [
        (start + unit * sum(weights[:index]) + _GAP_PT * index, unit * weight)
        for index, weight in enumerate(weights)
    ]


def _height_pt(paragraphs: Sequence[str], width_pt: float, size_pt: int) -> float:
    lines = sum(count_lines(text, width_pt / size_pt) for text in paragraphs)
    return lines * size_pt * LINE_SPACING + _PARAGRAPH_GAP_PT * (len(paragraphs) - 1)


def _add_run(paragraph: Any, text: str, size_pt: int, colour: str = "", bold: bool = False) -> None:
    run = paragraph.add_run()
    run.text = " ".join(printable(text).split())
    run.font.size, run.font.bold = Pt(size_pt), bold
    if colour:
        run.font.color.rgb = rgb(colour)


def _describe(shape: Any, description: str) -> None:
    """Alternative text, for screen readers."""
    shape.element.xpath(".//p:cNvPr")[0].set("descr", printable(description))
