"""The HTML templates. They escape every value that is put into them."""

import base64
from functools import cache

import jinja2

from coldroute.report.document import style
from coldroute.report.document.fitting import clipped


@cache
def templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["style"] = style
    environment.filters["base64"] = lambda content: base64.b64encode(content).decode()
    environment.filters["css_text"] = _css_text
    return environment


def _css_text(text: str, line_em: float) -> str:
    """The inside of a CSS string, in which only code points can appear."""
    return "".join(f"\\{ord(letter):06x}" for letter in clipped(text, line_em))
