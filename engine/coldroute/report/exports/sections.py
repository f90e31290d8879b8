"""The case for a plan, as content that the report, the deck and the workbook share."""

from collections.abc import Iterator

from coldroute.decide.limits import KG_PER_TONNE
from coldroute.decide.matrix import TODAY, Criterion
from coldroute.decide.rates import carbon_curve, service_curve
from coldroute.manual.today import price_today
from coldroute.model.result import Result
from coldroute.report import text
from coldroute.report.document.content import (
    SHARE,
    TENTHS,
    WHOLE,
    Cell,
    Column,
    Format,
    Section,
    Table,
    Value,
)
from coldroute.report.exports.subject import Subject
from coldroute.report.figures.rates import carbon_chart, service_chart
from coldroute.report.sentences import decision_text, what_if_text

_FORMATS = {"share": SHARE, "tonnes": TENTHS}
_UNITS = {"kg": "kg", "tonnes": "t", "km": "km", "minutes": "min"}


def matrix_table(subject: Subject) -> Table:
    matrix = subject.matrix
    rows: list[list[Cell]] = [
        [_row_label(row, matrix.currency), *(Value(v, _format(row)) for v in row.values)]
        for row in matrix.rows
    ]
    year = f"A year has {text.count(matrix.working_days, 'working day')}."
    note = f"{year} {decision_text.matrix_note(subject.result)}"
    title = "The strategies side by side"
    return Table(title, _headings(subject), rows, note, marked_column=subject.column + 1)


def difference_table(subject: Subject) -> Table:
    """Each column less the baseline, for the measures that have a better and a worse."""
    matrix, rows = subject.matrix, list[list[Cell]]()
    base = matrix.baseline

    def add(label: str, values: list[float], shown: Format) -> None:
        signed = Format(shown.kind, shown.decimals, signed=True)
        rows.append([label, *(Value(v, signed) for n, v in enumerate(values) if n != base)])

    for row in matrix.rows:
        if row.unit == "share" and row.better:
            add(f"{row.label} (points)", [100 * d for d in row.differences], TENTHS)
        elif row.better:
            add(_row_label(row, matrix.currency), list(row.differences), _format(row))
        if row.better and row.label.endswith("per year") and row.values[base]:
            change = [difference / row.values[base] for difference in row.differences]
            add(f"{row.label.removesuffix(' per year')}, change", change, SHARE)
    name = matrix.columns[base].name
    return Table(
        "Differences from " + ("today's plan" if name == TODAY else f"the {name} plan"),
        [column for n, column in enumerate(_headings(subject), -1) if n != base],
        rows,
        decision_text.today_caveat(subject.result),
        marked_column=None if subject.column == base else subject.column + (subject.column < base),
    )


def rate_sections(result: Result) -> Iterator[Section]:
    """What less CO2 and more satisfaction cost, where money buys any."""
    currency = result.scenario.currency
    if (step := carbon_curve(result).gentle) and (chart := carbon_chart(result)):
        lead = (
            f"Avoiding {text.kg(step.gain * KG_PER_TONNE)} of CO₂ a day costs "
            f"{text.money(step.rate, currency)} a tonne"
        )
        yield Section("What less CO₂ costs", lead, decision_text.carbon_sentences(result), [chart])
    if (step := service_curve(result).gentle) and (chart := service_chart(result)):
        lead = (
            f"Up to {text.percent(result.plans[step.end].satisfaction)}, a point of satisfaction "
            f"costs {text.money(step.rate, currency)} a day"
        )
        lines = decision_text.service_sentences(result)
        yield Section("What punctuality costs", lead, lines, [chart])


def today_lists(subject: Subject, *, every_strategy: bool = True) -> dict[str, list[str]]:
    """The savings, and all that a reader needs to weigh them, by heading; empty with no today."""
    if (today := price_today(subject.result)) is None:
        return {}
    days, name = subject.working_days, subject.label.lower()
    savings = [decision_text.saving_sentence(today, subject.detail, f"The {name}", days)]
    if every_strategy:
        savings = decision_text.saving_sentences(subject.result, days)
    if subject.split:
        sentence = what_if_text.split_sentence(subject.split, subject.currency)
        savings.append(f"{sentence} That is for the {name}.")
    lists = {
        "Savings against today's plan": [*savings, decision_text.TODAY_METHOD, *today.notes],
        "Rules that today's plan breaks": list(today.detail.faults),
    }
    return {heading: lines for heading, lines in lists.items() if lines}


def _headings(subject: Subject) -> list[Column]:
    names = (text.strategy_label(column.name) for column in subject.matrix.columns)
    return [Column("Measure"), *(Column(name, WHOLE) for name in names)]


def _format(row: Criterion) -> Format:
    return _FORMATS.get(row.unit, WHOLE)


def _row_label(row: Criterion, currency: str) -> str:
    unit = currency if row.unit == "money" else _UNITS.get(row.unit)
    return f"{row.label} ({unit})" if unit else row.label
