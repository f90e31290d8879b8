"""Where slides go in a presentation, ours or the user's own.

Slides are laid out at about 960 by 540 points in our colours; `adopt` fits them to the template.
"""

import io
import re
import zipfile
from dataclasses import dataclass
from typing import Any, NamedTuple

import pptx
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Pt

from coldroute.model.errors import InputError
from coldroute.report import palette
from coldroute.report.document import slide_master as master
from coldroute.report.document import style

GAP_PT = 18
MOST_TEMPLATE_BYTES = 100_000_000  # unpacked
FURNITURE = ("DATE", "FOOTER", "SLIDE_NUMBER")
TITLES = ("TITLE", "CENTER_TITLE")

_TYPES = "[Content_Types].xml"
_NOT_A_TEMPLATE = (
    "The template is not a PowerPoint file that can be read. Save it as .pptx or .potx, without "
    "macros or a password, and choose it again."
)
# Our colours as a theme's. LibreOffice ignores opacity in a table's rules.
_THEME_COLOURS = {
    style.INK: ("tx1", ""),
    style.MUTED: ("tx1", '<a:alpha val="70000"/>'),
    style.RULE: ("bg1", '<a:lumMod val="85000"/>'),
    style.BRAND: ("tx2", ""),
    style.ON_BRAND: ("bg1", ""),
    style.MARKED_FILL: ("accent1", '<a:alpha val="14000"/>'),
    palette.BLUE: ("accent1", ""),
    palette.SKY: ("accent2", ""),
}
# Text is measured in Arial. Any font but these may be as wide as Verdana, so it is set smaller.
_NO_WIDER = re.compile(
    rb'<a:minorFont>\s*<a:latin typeface="(Arial|Aptos|Calibri|Carlito|Helvetica|Liberation Sans'
    rb'|Roboto|Segoe UI|Tahoma|Times New Roman)( Light| Narrow| Neue)?"'
)
_WIDE_FONT_SCALE = 0.84
_SIZES = "//a:rPr/@sz | //a:defRPr/@sz"
_LENGTHS = (
    "//a:gridCol/@w | //a:tr/@h | //a:tcPr/@*[starts-with(name(), 'mar')] | //a:pPr/@marL"
    " | //a:pPr/@indent | //a:bodyPr/@*[contains(name(), 'Ins')] | //a:spcPts/@val"
    " | //a:off/@* | //a:ext/@cx | //a:ext/@cy"
)


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    def columns(self, *weights: float) -> list["Box"]:
        unit = (self.width - GAP_PT * (len(weights) - 1)) / sum(weights)
        return [
            self._replace(left=self.left + unit * sum(weights[:n]) + GAP_PT * n, width=unit * w)
            for n, w in enumerate(weights)
        ]

    def cut(self, height_pt: float, gap_pt: float = GAP_PT) -> tuple["Box", "Box"]:
        """The top so many points, and what is left below a gap."""
        taken = height_pt + gap_pt
        rest = self._replace(top=self.top + taken, height=self.height - taken)
        return self._replace(height=height_pt), rest

    @property
    def frame(self) -> tuple[int, int, int, int]:
        return Pt(self.left), Pt(self.top), Pt(self.width), Pt(self.height)


@dataclass(frozen=True)
class Template:
    """An empty presentation, its two layouts that we use, and the room below a title."""

    presentation: Any
    cover: Any
    content: Any
    own: bool

    @property
    def scale(self) -> float:
        """By area, so that text on a 4:3 slide does not shrink with its width alone."""
        wide = self.presentation.slide_width / Pt(master.WIDTH_PT)
        high = self.presentation.slide_height / Pt(master.HEIGHT_PT)
        return float(min((wide * high) ** 0.5, high))

    def box(self, shape: Any) -> Box:
        sizes = (shape.left, shape.top, shape.width, shape.height)
        return Box(*((size or 0) / Pt(1) / self.scale for size in sizes))

    @property
    def body(self) -> Box:
        """As wide as the title, and down to the footer or to any artwork along the foot."""
        height = self.presentation.slide_height / Pt(1) / self.scale
        title = self.box(next(p for p in self.content.placeholders if kind_of(p) in TITLES))
        width = self.presentation.slide_width / Pt(1) / self.scale
        if title.width < width * 0.7:
            title = title._replace(left=master.MARGIN_PT, width=width - 2 * master.MARGIN_PT)
        fixed = [s for s in self.content.shapes if not s.is_placeholder or kind_of(s) in FURNITURE]
        fixed += [s for s in self.content.slide_master.shapes if not s.is_placeholder]
        tops = [box.top for box in map(self.box, fixed) if box.top > 0.8 * height]
        top = min(title.top + title.height, 0.35 * height) + 10
        return Box(title.left, top, title.width, min([*tops, height - 22]) - 8 - top)

    def adopt(self, slide: Any) -> None:
        """Scale a finished slide to the template's size, and give it the template's colours."""
        if self.own:
            return
        charts = [shape.chart.element for shape in slide.shapes if shape.has_chart]
        theme = self.content.slide_master.part.part_related_by(RELATIONSHIP_TYPE.THEME).blob
        text_scale = self.scale * (1 if _NO_WIDER.search(theme) else _WIDE_FONT_SCALE)
        for root in (slide.element, *charts):
            for path, scale in ((_LENGTHS, self.scale), (_SIZES, text_scale)):
                for length in root.xpath(path):
                    length.getparent().set(length.attrname, str(round(int(length) * scale)))
            for colour in root.xpath("//a:srgbClr"):
                if themed := _THEME_COLOURS.get(f"#{colour.get('val')}"):
                    colour.getparent().replace(colour, _theme_colour(*themed))


def open_template(content: bytes | None) -> Template:
    """The user's template without its slides, or ours."""
    presentation = master.empty_deck() if content is None else _read(content)
    layouts = [
        (layout, [kind for p in layout.placeholders if (kind := kind_of(p)) not in FURNITURE])
        for layout in presentation.slide_layouts
    ]
    titled = [(layout, kinds) for layout, kinds in layouts if set(kinds) & set(TITLES)]
    if not titled:
        raise InputError(
            "The template has no layout with a title. Add one in PowerPoint's Slide Master view."
        )
    cover = min(titled, key=lambda t: ("CENTER_TITLE" not in t[1], "SUBTITLE" not in t[1]))[0]

    def unfit_for_content(choice: tuple[Any, list[str]]) -> tuple[bool, bool, int]:
        layout, kinds = choice
        title = next(p for p in layout.placeholders if kind_of(p) in TITLES)
        return (title.top or 0) > presentation.slide_height / 4, layout is cover, len(kinds)

    return Template(presentation, cover, min(titled, key=unfit_for_content)[0], content is None)


def kind_of(placeholder: Any) -> str:
    return str(placeholder.placeholder_format.type.name)


def _theme_colour(name: str, shading: str) -> Any:
    return parse_xml(f'<a:schemeClr {nsdecls("a")} val="{name}">{shading}</a:schemeClr>')


def _read(content: bytes) -> Any:
    try:
        presentation: Any = pptx.Presentation(_as_presentation(content))
        usable = presentation.slide_width and len(presentation.slide_layouts)
    except InputError:
        raise
    except Exception as error:  # a damaged file fails in zipfile, zlib, lxml or python-pptx
        raise InputError(_NOT_A_TEMPLATE) from error
    if not usable:
        raise InputError(_NOT_A_TEMPLATE)
    for listed in presentation.element.xpath("p:sldIdLst/p:sldId"):
        presentation.part.drop_rel(listed.rId)
        listed.getparent().remove(listed)
    # Sections and custom shows name the slides that are gone.
    for stale in presentation.element.xpath("p:custShowLst | p:extLst"):
        stale.getparent().remove(stale)
    return presentation


def _as_presentation(content: bytes) -> io.BytesIO:
    """A .potx differs from a .pptx only in its declared type, which python-pptx refuses."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(file, "w") as copy:
        if sum(part.file_size for part in source.infolist()) > MOST_TEMPLATE_BYTES:
            raise InputError("The template is over 100 MB. Delete its slides and large pictures.")
        types = source.read(_TYPES)
        if b"macroEnabled.main" in types:
            raise InputError(_NOT_A_TEMPLATE)
        copy.writestr(_TYPES, types.replace(b".template.main", b".presentation.main"))
        for name in set(source.namelist()) - {_TYPES}:
            copy.writestr(name, source.read(name))
    return file
