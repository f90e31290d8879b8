"""One argument for one decision, which the deck and the report both tell. All text is plain."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING

from coldroute.model.scenario import Scenario
from coldroute.report.document.content import Chart, Section, Table, Tile
from coldroute.report.text import long_date

if TYPE_CHECKING:
    from coldroute.report.document.page import HtmlPage

MOST_FINDINGS = 9  # with the cover, ten slides

DECISION = "The decision"
STANDING = "Where we stand"
OPTIONS = "The options"
REASONS = "Why this one"
NEEDS = "What it takes"
MONEY = "The money"
RISKS = "Risks"
NEXT_STEPS = "Next steps"


@dataclass(frozen=True)
class Cover:
    """What the user sets. A blank title is the story's own, and a blank date is today."""

    title: str = ""
    company: str = ""
    date: str = ""
    template: bytes | None = field(default=None, repr=False)  # a .pptx or .potx file

    @property
    def byline(self) -> str:
        day = self.date.strip() or long_date(date.today())
        return " · ".join(filter(None, [self.company.strip(), day]))


@dataclass(frozen=True)
class Picture:
    """`png` draws it at a width and height in points; `live` is an HTML document for screens."""

    description: str
    png: Callable[[float, float], bytes]
    live: Callable[[], str]


@dataclass(frozen=True)
class Finding:
    """Exactly one slide, or one part of the report. `title` states the finding in a sentence.

    Tiles stand on top. Below them is room for one exhibit (one or two charts, a table of up to
    about eight rows, or a picture) and for about four lines.
    """

    topic: str
    title: str
    lines: Sequence[str] = ()
    tiles: Sequence[Tile] = ()
    charts: Sequence[Chart] = ()
    table: Table | None = None
    picture: Picture | None = None
    note: str = ""


@dataclass(frozen=True)
class Position:
    """Where a story comes out, in the terms in which two stories are set side by side."""

    source: str  # "The what-if"
    choice: str  # "30% electric"
    fleet: Mapping[str, int]  # by type: owned for a fleet case, and otherwise on the road
    electric_trucks: int
    yearly_cost: float
    yearly_co2_kg: float
    satisfaction: float
    currency: str
    counting: str  # how the cost is counted: "One day × 250; idle trucks are free"
    days: Sequence[Scenario]  # as the user gave them, before any control or factor
    one_day: bool = False  # whether it is about that very day, rather than the business
    chooses_fleet: bool = False
    changes_fleet: bool = False  # or the windows: anything beyond the routes
    remarks: Sequence[str] = ()  # what must still be said when the other story leads


@dataclass(frozen=True)
class Story:
    """The findings in order, the decision first, and then the detail behind them.

    `subject` says in a line what was studied, and `name` in a few words, for the file.
    `warning` stands on every page. `on_screen` adds what only the report has room for.
    """

    title: str
    subject: str
    name: str
    findings: Sequence[Finding]
    appendix: Sequence[Section | Finding] = ()
    warning: str = ""
    position: Position | None = None
    on_screen: Sequence[Callable[["HtmlPage"], None]] = ()

    def __post_init__(self) -> None:
        if len(self.findings) > MOST_FINDINGS:
            raise ValueError(f"A story has at most {MOST_FINDINGS} findings; use the appendix.")


def write_story(story: Story, suffix: str, cover: Cover | None = None) -> bytes:
    """The story as a deck (``.pptx``), or else as a report in HTML."""
    cover = cover or Cover()
    title, company = cover.title.strip() or story.title, cover.company.strip()
    subtitle = [story.subject, cover.byline]
    footer = " · ".join(filter(None, [company, title]))
    if suffix == ".pptx":
        from coldroute.report.document.slides import Deck

        deck = Deck(title, subtitle, footer=footer, warning=story.warning, template=cover.template)
        deck.tell(story)
        return deck.render()
    from coldroute.report.document.page import HtmlPage

    page = HtmlPage(title, subtitle, footer=footer, warning=story.warning)
    page.tell(story)
    return page.render()


def file_name(*words: str, suffix: str) -> str:
    """A name that every system accepts, such as ``wholesaler-balanced-plan.pptx``."""
    stem = re.sub(r"[\W_]+", "-", " ".join(word[:100] for word in words)).strip("-").lower()
    return (stem or "coldroute") + suffix
