"""What stands on one slide: text, tiles, charts, a table or a picture. Sizes are in points."""

import io
from collections.abc import Sequence
from typing import Any

from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Pt

from coldroute.report.document import style
from coldroute.report.document.content import Tile
from coldroute.report.document.fitting import BOLD, clipped, count_lines, printable, width_em
from coldroute.report.document.slide_charts import add_chart, rgb
from coldroute.report.document.slide_tables import LINE_SPACING, largest_fit
from coldroute.report.document.slide_template import GAP_PT, Box
from coldroute.report.document.story import Finding

INDENT_PT = 16
_PARAGRAPH_GAP_PT = 9
_NOTE_PT = 11
_TILES_PT = 112


class Slide:
    """One slide; `body` is the room between its title and its footer that is still free."""

    def __init__(self, page: Any, body: Box) -> None:
        self.page, self.body = page, body

    def show(self, finding: Finding) -> None:
        """Lines stand beside one chart or a picture, and below anything wider."""
        self.note(f"{finding.table.note if finding.table else ''} {finding.note}".strip())
        room, lines = self.body, finding.lines
        if finding.tiles:
            top, room = room.cut(
                _TILES_PT - 26 * (not any(t.remark for t in finding.tiles)), GAP_PT + 4
            )
            self._tiles(finding.tiles, top)
        if not (finding.charts or finding.table or finding.picture):
            self.bullets(lines, room, 18)
        elif lines and (finding.picture or len(finding.charts) == 1):
            room, beside = room.columns(1.9, 1)
            self._exhibit(finding, room)
            self.bullets(lines, beside)
        elif lines:
            needed_pt = min(height_pt(lines, room.width - INDENT_PT, 15), 0.4 * room.height)
            above, _ = room.cut(room.height - needed_pt - GAP_PT)
            self.bullets(lines, room.cut(self._exhibit(finding, above))[1], 15)
        else:
            self._exhibit(finding, room)

    def text(
        self, line: str, box: Box, size_pt: int, colour: str = "", *, bold: bool = False
    ) -> None:
        add_run(self._text_frame(box).paragraphs[0], line, size_pt, colour, bold)

    def bullets(self, lines: Sequence[str], box: Box, size_pt: int = 16) -> None:
        """At that size, or at a smaller one if that is what fits. One line has no bullet."""
        if not lines:
            return
        while size_pt > 9 and height_pt(lines, box.width - INDENT_PT, size_pt) > box.height:
            size_pt -= 1
        frame = self._text_frame(box)
        for index, line in enumerate(lines):
            paragraph = frame.add_paragraph() if index else frame.paragraphs[0]
            paragraph.space_before = Pt(_PARAGRAPH_GAP_PT if index else 0)
            if len(lines) > 1:
                look = paragraph._p.get_or_add_pPr()
                look.attrib.update({"marL": str(Pt(INDENT_PT)), "indent": str(-Pt(INDENT_PT))})
                look.append(parse_xml(f'<a:buChar {nsdecls("a")} char="•"/>'))
            add_run(paragraph, line, size_pt)

    def note(self, text: str) -> None:
        """Small print at the foot of the body, which shrinks to make room. Call this first."""
        if text:
            text = clipped(text, self.body.width / _NOTE_PT, 4)
            needed_pt = height_pt([text], self.body.width, _NOTE_PT) + _PARAGRAPH_GAP_PT
            self.body, foot = self.body.cut(self.body.height - needed_pt, _PARAGRAPH_GAP_PT)
            self.text(text, foot, _NOTE_PT, style.MUTED)

    def _exhibit(self, finding: Finding, room: Box) -> float:
        """Returns the height that it takes."""
        shapes, charts = self.page.shapes, finding.charts
        if picture := finding.picture:
            png = io.BytesIO(picture.png(room.width, room.height))
            _describe(shapes.add_picture(png, *room.frame), picture.description)
        elif charts:
            for chart, box in zip(charts, room.columns(*[1] * len(charts)), strict=True):
                _describe(add_chart(shapes, chart, box.frame), chart.title or chart.y_title)
        elif finding.table:
            measured = largest_fit(finding.table, room, smallest_pt=9)
            return min(room.height, measured.draw(shapes, measured.rows, room).height / Pt(1))
        return room.height

    def _tiles(self, tiles: Sequence[Tile], box: Box) -> None:
        boxes = box.columns(*[1] * len(tiles))
        inner_pt = boxes[0].width - 28
        widest_em = max(width_em(tile.value) for tile in tiles) * BOLD
        value_pt = max(12, min(30, int(inner_pt / widest_em)))
        label_pt = max(10, min(14, int(inner_pt / max(width_em(tile.label) for tile in tiles))))
        for tile, place in zip(tiles, boxes, strict=True):
            frame = self._text_frame(place, style.MARKED_FILL)
            frame.margin_left = frame.margin_right = Pt(14)
            frame.margin_top = Pt(12)
            label = clipped(tile.label, inner_pt / label_pt)
            add_run(frame.paragraphs[0], label, label_pt, style.MUTED)
            add_run(frame.add_paragraph(), tile.value, value_pt, style.BRAND, bold=True)
            add_run(frame.add_paragraph(), clipped(tile.remark, inner_pt / 13, 2), 13)

    def _text_frame(self, box: Box, fill: str = "") -> Any:
        shape = self.page.shapes.add_textbox(*box.frame)
        if fill:
            shape.fill.solid()
            shape.fill.fore_color.rgb = rgb(fill)
        frame = shape.text_frame
        frame.word_wrap, frame.vertical_anchor = True, MSO_ANCHOR.TOP
        frame.auto_size = MSO_AUTO_SIZE.NONE
        frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
        return frame


def height_pt(paragraphs: Sequence[str], width_pt: float, size_pt: int) -> float:
    lines = sum(count_lines(text, width_pt / size_pt) for text in paragraphs)
    return lines * size_pt * LINE_SPACING + _PARAGRAPH_GAP_PT * (len(paragraphs) - 1)


def add_run(
    paragraph: Any, text: str, size_pt: int, colour: str = "", bold: bool | None = False
) -> None:
    run = paragraph.add_run()
    run.text = " ".join(filter(None, printable(text).replace("\n", " ").split(" ")))
    run.font.size, run.font.bold = Pt(size_pt), bold
    if colour:
        run.font.color.rgb = rgb(colour)


def _describe(shape: Any, description: str) -> None:
    """Alternative text, for screen readers."""
    shape.element.xpath(".//p:cNvPr")[0].set("descr", printable(description))
