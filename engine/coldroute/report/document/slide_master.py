"""An empty widescreen deck. Its look lives in the master and theme, so users can restyle it."""

import re
from typing import Any

import pptx
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Pt

from coldroute.report import palette
from coldroute.report.document import style
from coldroute.report.document.slide_charts import rgb

COVER, BULLETS, TITLE_ONLY = "Title Slide", "Title and Content", "Title Only"
WIDTH_PT, HEIGHT_PT, MARGIN_PT = 960, 540, 44
INNER_PT = WIDTH_PT - 2 * MARGIN_PT
TITLE_PT, BULLET_PT = 24, 16
FOOTER_FRAME = (MARGIN_PT, 510, 760, 20)

# left, top, width, height in points; font size; alignment; anchor; colour; bold
_Look = tuple[tuple[int, int, int, int], int, str, str, str, bool]
_MASTER: dict[str, _Look] = {
    "TITLE": ((MARGIN_PT, 36, INNER_PT, 60), TITLE_PT, "l", "t", "tx2", True),
    "BODY": ((MARGIN_PT, 106, INNER_PT, 380), BULLET_PT, "l", "t", "tx1", False),
    "FOOTER": (FOOTER_FRAME, 10, "l", "ctr", "accent6", False),
    "DATE": ((806, 510, 60, 20), 10, "r", "ctr", "accent6", False),
    "SLIDE_NUMBER": ((866, 510, 50, 20), 10, "r", "ctr", "accent6", False),
}
_COVER: dict[str, _Look] = {
    "CENTER_TITLE": ((72, 110, 816, 170), 40, "l", "b", "bg1", True),
    "SUBTITLE": ((72, 300, 816, 150), 20, "l", "t", "bg1", False),
}


def empty_deck() -> Any:
    deck: Any = pptx.Presentation()
    deck.slide_width, deck.slide_height = Pt(WIDTH_PT), Pt(HEIGHT_PT)
    deck.element.sldSz.attrib.pop("type", None)  # the template calls itself 4:3
    for layout in list(deck.slide_layouts):
        if layout.name not in (COVER, BULLETS, TITLE_ONLY):
            deck.slide_layouts.remove(layout)
    _set_theme(deck.slide_master.part.part_related_by(RELATIONSHIP_TYPE.THEME))
    cover = deck.slide_layouts.get_by_name(COVER)
    cover.background.fill.solid()
    cover.background.fill.fore_color.rgb = rgb(style.BRAND)
    for owner, looks in ((deck.slide_master, _MASTER), (cover, _COVER)):
        for placeholder in owner.placeholders:
            if look := looks.get(placeholder.placeholder_format.type.name):
                _restyle(placeholder, look)
    return deck


def _set_theme(part: Any) -> None:
    theme = re.sub('latin typeface="Calibri"', f'latin typeface="{style.FONT}"', part.blob.decode())
    accents = (*palette.SERIES[:5], style.MUTED)
    colours = {"dk1": style.INK, "dk2": style.BRAND, "lt2": style.MARKED_FILL}
    for name, colour in (colours | {f"accent{n}": c for n, c in enumerate(accents, 1)}).items():
        element = f'<a:{name}><a:srgbClr val="{rgb(colour)}"/></a:{name}>'
        theme = re.sub(f"<a:{name}>.*?</a:{name}>", element, theme, count=1, flags=re.DOTALL)
    part.blob = theme.encode()


def _restyle(placeholder: Any, look: _Look) -> None:
    frame, size_pt, align, anchor, colour, bold = look
    placeholder.left, placeholder.top, placeholder.width, placeholder.height = map(Pt, frame)
    text = placeholder.text_frame
    text.margin_left = text.margin_right = text.margin_top = text.margin_bottom = 0
    body = placeholder.element.txBody
    body.bodyPr.set("anchor", anchor)
    kind = placeholder.placeholder_format.type.name
    plain = kind != "BODY"
    level = (
        f'<a:lstStyle {nsdecls("a")}><a:lvl1pPr algn="{align}" '
        + ('marL="0" indent="0">' if plain else 'marL="228600" indent="-228600">')
        + f'<a:spcBef><a:spcPts val="{800 if kind in ("BODY", "SUBTITLE") else 0}"/></a:spcBef>'
        + ("<a:buNone/>" if plain else "")
        + f'<a:defRPr sz="{size_pt * 100}" b="{int(bold)}"><a:solidFill>'
        f'<a:schemeClr val="{colour}"/></a:solidFill></a:defRPr></a:lvl1pPr></a:lstStyle>'
    )
    body.replace(body.xpath("a:lstStyle")[0], parse_xml(level))
