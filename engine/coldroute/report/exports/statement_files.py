"""A customer's CO2 statement as a file."""

from coldroute.model.errors import InputError
from coldroute.report.document.content import Column, Section, Table
from coldroute.report.document.story import Cover
from coldroute.report.exports.data_files import csv_bytes
from coldroute.report.exports.statement import Statement

SUFFIXES = (".html", ".xlsx", ".csv", ".pptx")


def write_statement(statement: Statement, suffix: str, cover: Cover | None = None) -> bytes:
    """The cover gives the issuer and the date. Its title is left alone: it may be a deck's."""
    if suffix not in SUFFIXES:
        raise InputError(f"End the name of a CO₂ statement with one of {', '.join(SUFFIXES)}.")
    cover = cover or Cover()
    title, warning = statement.title, statement.warning
    subtitle = [statement.period, f"Issued: {cover.byline}"]
    columns = [Column("Topic"), Column("How it is counted")]
    method = Table("Method and boundary", columns, list(statement.method.items()))
    method = method.showing("Each trip's CO₂ is shared among its orders, by goods and distance")
    if suffix == ".csv":
        return _csv(statement)
    if suffix == ".xlsx":
        from coldroute.report.document.sheets import Workbook

        book = Workbook(title, footer=title, warning=warning)
        sheet = book.sheet("Statement", title, landscape=False)
        sheet.lines([statement.headline], bold=True)
        sheet.lines(subtitle)
        sheet.table(statement.deliveries)
        sheet.heading(method.title)
        sheet.lines(f"{topic}: {words}" for topic, words in statement.method.items())
        return book.render()
    if suffix == ".pptx":
        from coldroute.report.document.slides import Deck

        deck = Deck(title, subtitle, footer=title, warning=warning, template=cover.template)
        lead = Section(title, statement.headline, tables=[statement.deliveries, method])
        deck.add_section(lead, whole=True)
        return deck.render()
    from coldroute.report.document.page import HtmlPage

    page = HtmlPage(title, subtitle, footer=title, warning=warning)
    page.tiles(statement.tiles)
    page.table(statement.deliveries)
    page.table(method)
    return page.render()


def _csv(statement: Statement) -> bytes:
    keys = [column.key for column in statement.deliveries.columns]
    rows = [dict(zip(keys, row, strict=True)) for row in statement.deliveries.rows] or [{}]
    about = {
        "statement_for": statement.customer,
        "period": statement.period,
        "method": " | ".join(f"{topic}: {words}" for topic, words in statement.method.items()),
        "cautions": statement.warning,
    }
    return csv_bytes([*keys, *about], [rows[0] | about, *rows[1:]])
