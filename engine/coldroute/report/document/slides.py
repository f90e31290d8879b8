"""A deck of native text, tables and charts. Sizes are in points."""

import copy
import io
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from coldroute.report.document import slide_master as master
from coldroute.report.document import style
from coldroute.report.document.content import Section, Table
from coldroute.report.document.fitting import BOLD, clipped
from coldroute.report.document.slide_body import INDENT_PT, Slide, add_run, height_pt
from coldroute.report.document.slide_tables import largest_fit
from coldroute.report.document.slide_template import FURNITURE, TITLES, kind_of, open_template
from coldroute.report.document.story import Finding, Story

APPENDIX = "Appendix"
_MOST_REMARK_LETTERS = 520  # more would shrink the remarks beside a chart past reading
_MOST_TITLE_LETTERS = 130
_MOST_ROWS = 36  # nobody presents more
_LIST_PT = 14
_TOPIC_PT = 12


class Deck:
    """Opens with a cover. `footer` and `warning` stand on every slide after it."""

    def __init__(
        self,
        title: str,
        subtitle: Sequence[str] = (),
        *,
        footer: str = "",
        warning: str = "",
        template: bytes | None = None,
    ) -> None:
        self._template = open_template(template)
        self._footer, self._warning = footer, warning
        about = self._template.presentation.core_properties
        about.title, about.comments = clipped(title, 70), ""
        about.author = about.last_modified_by = "ColdRoute"
        about.created = about.modified = datetime.now(UTC)
        self._cover(title, [*subtitle, warning])

    def tell(self, story: Story) -> None:
        for finding in story.findings:
            self._slide(finding.title, finding.topic).show(finding)
        if story.appendix:
            self._cover(APPENDIX, ["The detail, the method and the assumptions"])
        for part in story.appendix:
            if isinstance(part, Finding):
                self._slide(part.title, part.topic).show(part)
            elif not part.minor:
                self.add_section(part)

    def add_section(self, section: Section, *, whole: bool = False) -> None:
        """Charts, then tables, with the lines beside the first of them if they are short.

        Long tables are cut short, unless `whole`.
        """
        title, lines, topic = section.title, list(section.lines), section.title
        if 0 < len(section.lead) <= _MOST_TITLE_LETTERS:
            title = section.lead.removesuffix(".")
        elif section.lead:
            lines.insert(0, section.lead)
        first = Finding(topic, title, lines, note=section.note)
        pairs, tables = section.chart_pairs(), [table for table in section.tables if table.rows]
        tables = tables if whole else list(map(_shortened, tables))
        short = sum(map(len, lines)) <= _MOST_REMARK_LETTERS
        if short and pairs:
            self._slide(title, topic).show(replace(first, charts=pairs.pop(0)))
        elif short and tables and len(tables[0].rows) <= 6 and lines:
            self._slide(title, topic).show(replace(first, table=tables.pop(0)))
        elif lines or not tables:
            self._list_slides(title, topic, [*lines, *filter(None, [section.note])])
        else:
            tables[0] = replace(
                tables[0],
                note=f"{tables[0].note} {section.note}".strip(),
                finding=title if section.lead else tables[0].finding,
            )
        for pair in pairs:
            named = " and ".join(chart.title for chart in pair if chart.title) or topic
            self._slide(named, topic).show(Finding(topic, named, charts=pair, note=section.note))
        for table in tables:
            self._table_slides(table, table.finding or table.title or topic, topic)

    def render(self) -> bytes:
        file = io.BytesIO()
        for page in self._template.presentation.slides:
            self._template.adopt(page)
        self._template.presentation.save(file)
        return file.getvalue()

    def _cover(self, title: str, subtitle: Sequence[str]) -> None:
        page = self._template.presentation.slides.add_slide(self._template.cover)
        heading, *others = sorted(page.placeholders, key=lambda p: kind_of(p) not in TITLES)
        self._fill(heading, [title], 40)
        room = next((p for p in others if kind_of(p) in ("SUBTITLE", "BODY")), None)
        if room is not None:
            self._fill(room, [line for line in subtitle if line], 20)
        else:
            _, below = self._template.box(heading).cut(self._template.box(heading).height)
            Slide(page, below).text(
                " · ".join(filter(None, subtitle)), below._replace(height=60), 18
            )
        _remove_empty_placeholders(page)

    def _slide(self, title: str, topic: str) -> Slide:
        template = self._template
        page = template.presentation.slides.add_slide(template.content)
        heading = next(p for p in page.placeholders if kind_of(p) in TITLES)
        self._fill(heading, [title], master.TITLE_PT)
        _remove_empty_placeholders(page)
        self._add_footer(page)
        slide = Slide(page, template.body)
        if topic != title:
            above = template.box(heading)._replace(top=18, height=16)
            if not template.own:  # the room above its title is the template's
                above, slide.body = slide.body.cut(16, 6)
            slide.text(clipped(topic, 60), above, _TOPIC_PT, style.MUTED, bold=True)
        if self._warning:
            warning = clipped(self._warning, slide.body.width / 12 / BOLD, 2)
            needed_pt = height_pt([warning], slide.body.width / BOLD, 12)
            slide.body, foot = slide.body.cut(slide.body.height - needed_pt - 4, 4)
            slide.text(warning, foot, 12, style.WARNING, bold=True)
        return slide

    def _add_footer(self, page: Any) -> None:
        """python-pptx leaves the footer and the slide's number on the layout."""
        for placeholder in page.slide_layout.placeholders:
            if (kind := kind_of(placeholder)) in FURNITURE and kind != "DATE":
                element = copy.deepcopy(placeholder.element)
                element.xpath(".//p:cNvPr")[0].set("id", str(100 + len(page.shapes)))
                for own_place in element.xpath("p:spPr/a:xfrm"):
                    own_place.getparent().remove(own_place)
                page.shapes[0].element.getparent().append(element)
            if kind == "FOOTER" and not placeholder.text_frame.text.strip():
                # LibreOffice ignores the master's look for a footer that has no place of its own.
                footer, box = page.shapes[-1], self._template.box(placeholder)
                footer.left, footer.top, footer.width, footer.height = box.frame
                line = clipped(self._footer, max(8.0, box.width / 10 - 2))
                add_run(footer.text_frame.paragraphs[0], line, 10)

    def _fill(self, placeholder: Any, lines: Sequence[str], size_pt: int) -> None:
        """Write into a placeholder at that size, or at a smaller one if that is what fits."""
        box = self._template.box(placeholder)
        width_pt = max(100.0, box.width - (0 if self._template.own else 24)) / BOLD
        smallest_pt = size_pt * 2 // 3
        while size_pt > smallest_pt and height_pt(lines, width_pt, size_pt) > box.height:
            size_pt -= 1
        frame, line_em = placeholder.text_frame, width_pt / size_pt
        for index, line in enumerate(lines):
            paragraph = frame.add_paragraph() if index else frame.paragraphs[0]
            add_run(paragraph, clipped(line, line_em, 3), size_pt, bold=None)

    def _table_slides(self, table: Table, title: str, topic: str) -> None:
        """A table over as many slides as it needs, with its headings on each."""
        slide = self._slide(title, topic)
        slide.note(table.note)
        measured = largest_fit(table, slide.body, smallest_pt=11)
        for number, rows in enumerate(measured.pages(slide.body.height)):
            if number:
                slide = self._slide(f"{title} (continued)", topic)
                slide.note(table.note)
            measured.draw(slide.page.shapes, rows, slide.body)

    def _list_slides(self, title: str, topic: str, lines: Sequence[str]) -> None:
        """Bullet points over as many slides as they need."""
        if len(lines) > _MOST_ROWS:
            more = f"And {len(lines) - _MOST_ROWS:,} more, which the report lists."
            lines = [*lines[:_MOST_ROWS], more]
        slide = self._slide(title, topic)
        width_pt, pages = slide.body.width - INDENT_PT, list[list[str]]([[]])
        for line in (clipped(line, width_pt / _LIST_PT, 8) for line in lines):
            if height_pt([*pages[-1], line], width_pt, _LIST_PT - 1) > slide.body.height:
                pages.append([])
            pages[-1].append(line)
        for number, page in enumerate(pages):
            slide = self._slide(f"{title} (continued)", topic) if number else slide
            slide.bullets(page, slide.body, 16 if len(pages) == 1 else _LIST_PT)


def _shortened(table: Table) -> Table:
    if len(table.rows) <= _MOST_ROWS:
        return table
    note = f"The first {_MOST_ROWS} of {len(table.rows):,}; the report has all. {table.note}"
    columns = [replace(column, total=False) for column in table.columns]
    return replace(table, columns=columns, rows=table.rows[:_MOST_ROWS], note=note)


def _remove_empty_placeholders(page: Any) -> None:
    for placeholder in list(page.placeholders):
        if not (placeholder.has_text_frame and placeholder.text_frame.text):
            placeholder.element.getparent().remove(placeholder.element)
