"""The flags that dress a deck or a report."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from coldroute.model.errors import InputError

if TYPE_CHECKING:
    from coldroute.report.document.story import Cover

TitleFlag = Annotated[str, typer.Option("--title", help="The title of a deck or report.")]
CompanyFlag = Annotated[str, typer.Option("--company", help="Your company, for cover and footer.")]
DateFlag = Annotated[
    str,
    typer.Option("--date", help="The date on the cover, as it should read.", show_default="today"),
]
TemplateFlag = Annotated[
    Path | None, typer.Option("--template", help="Your own .pptx or .potx, for a deck.")
]


def cover_of(title: str, company: str, date: str, template: Path | None) -> "Cover":
    from coldroute.report.document.story import Cover

    try:
        return Cover(title, company, date, template.read_bytes() if template else None)
    except OSError as error:
        raise InputError(f"Cannot read the template {template}: {error.strerror}.") from error
