"""One HTML file that needs nothing else, reads well on screen and prints on A4."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import plotly.graph_objects as go
from markupsafe import Markup
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from coldroute.report import palette
from coldroute.report.document.content import Chart, Section, Table, Tile
from coldroute.report.document.page_charts import chart_figure
from coldroute.report.document.story import Finding, Story
from coldroute.report.document.templating import templates


@dataclass
class _Section:
    title: str
    finding: str = ""  # heads the section, with the title above it in small type
    listed: bool = True  # in the bar at the top
    blocks: list[Markup] = field(default_factory=list)


class HtmlPage:
    """Sections of blocks, in the order in which they are added. Every string is escaped.

    `warning` is a banner on screen and, like `footer`, stands on every printed page.
    """

    def __init__(
        self, title: str, subtitle: Sequence[str] = (), *, footer: str = "", warning: str = ""
    ) -> None:
        self._heads = {"title": title, "subtitle": subtitle, "footer": footer, "warning": warning}
        self._sections = [_Section("")]
        self._figures: list[Any] = []

    def tell(self, story: Story) -> None:
        for finding in story.findings:
            self._show(finding)
        if story.appendix or story.on_screen:
            self._sections.append(_Section("Appendix"))
        for part in story.appendix:
            if isinstance(part, Finding):
                self._show(part, listed=False)
            else:
                self.add_section(part)
        for add in story.on_screen:
            add(self)

    def _show(self, finding: Finding, *, listed: bool = True) -> None:
        listed &= not any(s.listed and s.title == finding.topic for s in self._sections)
        self._sections.append(_Section(finding.topic, finding.title, listed))
        if finding.tiles:
            self.tiles(finding.tiles)
        if picture := finding.picture:
            self._add("frame", picture.live(), picture.description, picture.png(690, 420))
        elif finding.charts:
            self.chart(*finding.charts, height_px=340)
        elif finding.table:
            self.table(finding.table)
        self._prose("bullets", finding.lines)
        self._prose("note", finding.note)

    def section(self, title: str) -> None:
        in_appendix = any(each.finding for each in self._sections)
        self._sections.append(_Section(title, listed=not in_appendix))

    def add_section(self, section: Section) -> None:
        self.section(section.title)
        self._prose("lead", section.lead.removesuffix("."))
        self._prose("bullets", section.lines)
        for pair in section.chart_pairs():
            self.chart(*pair)
        for table in section.tables:
            if table.rows:
                self.table(replace(table, title="") if table.title == section.title else table)
        self._prose("note", section.note)

    def tiles(self, tiles: Sequence[Tile]) -> None:
        self._add("tiles", tiles)

    def table(self, table: Table, *, folded: bool = False) -> None:
        """A `folded` table opens on a click, and for printing."""
        self._add("table", table, folded)

    def chart(self, *charts: Chart, height_px: int = 380) -> None:
        """Charts side by side."""
        plots = [(chart.title, self._keep(chart_figure(chart), height_px)) for chart in charts]
        self._add("plots", plots, height_px, True)

    def figure(
        self, figure: go.Figure, title: str = "", *, height_px: int = 420, printed: bool = True
    ) -> None:
        """Any plotly figure. Its texts must already be escaped for plotly."""
        self._add("plots", [(title, self._keep(figure, height_px))], height_px, printed)

    def render(self) -> bytes:
        # With "<" escaped, nothing in a name can close the script that holds it.
        plots = to_json_plotly({"figures": self._figures, "config": palette.PLOTLY_CONFIG})
        page = templates().get_template("page.html")
        return page.render(
            **self._heads,
            sections=self._sections,
            plots=Markup(plots.replace("<", "\\u003c")),
            plotly=Markup(get_plotlyjs() if self._figures else ""),
        ).encode()

    def _keep(self, figure: go.Figure, height_px: int) -> int:
        drawn = figure.to_dict()
        drawn["layout"] |= {"height": height_px, "width": None}
        self._figures.append(drawn)
        return len(self._figures) - 1

    def _prose(self, macro: str, words: Sequence[str]) -> None:
        if words:
            self._add(macro, words)

    def _add(self, macro: str, *arguments: Any) -> None:
        macros = templates().get_template("blocks.html").module
        self._sections[-1].blocks.append(getattr(macros, macro)(*arguments))
