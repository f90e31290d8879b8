"""The fleet case as a workbook whose money is formulas, from the prices to the payback."""

from dataclasses import dataclass, replace

from coldroute.decide.limits import KG_PER_TONNE
from coldroute.report.document.content import (
    CENTS,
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
from coldroute.report.document.sheets import Placed, Sheet, Workbook
from coldroute.report.fleet_case import appendix, charts, evidence, story, tables, words
from coldroute.report.fleet_case.subject import Subject
from coldroute.studies.fleet_case import money
from coldroute.studies.fleet_case.account import Account

_INPUT = "#FFF6D6"
_FINE = Format(decimals=4)


def _input(figure: float, shown: Format = WHOLE) -> Value:
    return Value(figure, shown, fill=_INPUT)


@dataclass(frozen=True)
class _Prices:
    """The cells that formulas read."""

    rate: str
    years: str
    diesel: str
    power: str
    hire: dict[str, str]
    per_kw: dict[str, str]


def case_workbook(subject: Subject) -> bytes:
    book = Workbook(
        "The fleet case", footer=subject.period.name, warning=story.standing_warning(subject)
    )
    summary, inputs = book.sheet("Summary", "The fleet case"), book.sheet("Prices")
    inputs.lines(
        ["Change the shaded cells, and the money follows. Fleet and routes stay as they are."]
    )
    prices = _prices(inputs, subject)
    assets = _assets(inputs, subject, prices)
    running, appraisal = book.sheet("Running costs"), subject.appraisal
    totals = [
        _running(running, title, account, prices, assets, side)
        for title, account, side in (
            ("Today's fleet", appraisal.today, "today"),
            ("This fleet", appraisal.chosen, "after"),
        )
    ]
    cash = _cash_flow(book.sheet("Cash flow"), subject, prices, assets, f"{totals[0]}-{totals[1]}")
    _summary(summary, subject, prices, assets, totals, cash)
    fixed = "These are values as found, and do not follow the Prices sheet."
    others = [tables.fleets_table(subject)]
    if swap := tables.replanning_table(subject):
        note = " ".join(evidence.replanning_lines(subject))
        others.append(replace(swap, title=evidence.replanning_title(subject), note=note))
    days = tables.days_table(subject.period, subject.option)
    for section in (
        Section("Options", tables=others, note=fixed),
        Section(
            "Sensitivity",
            lines=evidence.break_even_lines(subject),
            tables=[tables.swings_table(subject)],
            note=fixed,
        ),
        Section(
            "Days and charging",
            lines=evidence.grid_lines(subject),
            tables=[days],
            charts=charts.load_charts(subject),
        ),
        Section(
            "Basis",
            lines=appendix.assumption_lines(subject),
            tables=[
                appendix.method_table(subject),
                tables.truck_prices_table(subject.period),
                tables.other_prices_table(subject.period),
            ],
        ),
    ):
        book.add_section(section)
    return book.render()


def _prices(sheet: Sheet, subject: Subject) -> _Prices:
    period, energy = subject.period, subject.period.days[0].scenario.energy
    hire = {n: t.hire_per_day for n, t in period.trucks.items() if t.hire_per_day is not None}
    per_kw = {depot: grid.yearly_per_kw for depot, grid in period.grid.items()}
    rows: list[list[Cell]] = [
        ["Discount rate", _input(period.rate, SHARE)],
        ["Years appraised", subject.appraisal.horizon_years],
        ["Diesel, a litre", _input(energy.diesel.price, _FINE)],
        ["Electricity, a kWh", _input(energy.electric.price, _FINE)],
    ]
    rows += [[f"Hire of {name}, a day", _input(rate)] for name, rate in hire.items()]
    rows += [[f"Grid at {depot}, a kW a year", _input(rate)] for depot, rate in per_kw.items()]
    placed = sheet.table(
        Table("Rates", [Column("Figure"), Column(period.currency or "Value", WHOLE)], rows)
    )
    rate, years, diesel, power, *rest = (placed.cell(row, 1) for row in range(len(rows)))
    hired, grids = dict(zip(hire, rest, strict=False)), zip(per_kw, rest[len(hire) :], strict=True)
    return _Prices(rate, years, diesel, power, hired, dict(grids))


def _assets(sheet: Sheet, subject: Subject, prices: _Prices) -> Placed:
    rate, years, r = subject.period.rate, subject.appraisal.horizon_years, prices.rate
    left = f"(ROUNDUP({prices.years}/{{life}}-1E-9,0)*{{life}}-{prices.years})"
    columns = [
        Column("Asset"),
        Column("Today", TENTHS, key="today"),
        Column("This fleet", TENTHS, key="after"),
        Column("Price, or value today", WHOLE, key="price"),
        Column("Subsidy", WHOLE, key="subsidy"),
        Column("Years", TENTHS, key="life"),
        Column("Resale", WHOLE, key="resale"),
        Column("Insurance, upkeep", WHOLE, key="upkeep"),
        Column(
            "Capital cost a year",
            WHOLE,
            key="capital",
            formula=f"-PMT({r},{{life}},{{price}}-{{subsidy}},-{{resale}})",
        ),
        Column(
            "Worth at the end",
            WHOLE,
            key="worth",
            formula=f"-PV({r},{left},{{capital}},{{resale}})",
        ),
        Column("Up front", WHOLE, total=True, key="up_front"),
    ]
    rows: list[list[Cell]] = []
    for each in subject.appraisal.assets:
        asset, price = each.asset, each.asset.value or 0.0
        if each.bought:
            cash = Value(
                each.change * asset.outlay, formula="({after}-{today})*({price}-{subsidy})"
            )
        elif each.kind == "truck":
            cash = Value(each.change * price, formula="({after}-{today})*{price}")
        else:  # the charger of a truck that is owned already
            cash = Value(0.0)
        rows.append(
            [
                tables.asset_name(each.kind, each.of),
                each.today,
                each.after,
                *map(_input, (price, asset.subsidy)),
                _input(asset.life_years, TENTHS),
                *map(_input, (asset.residual, asset.yearly_cost)),
                money.capital_cost(asset, rate),
                money.worth_after(asset, rate, years),
                cash,
            ]
        )
    return sheet.table(Table("Trucks, chargers and grid: figures for one of each", columns, rows))


def _running(
    sheet: Sheet, title: str, account: Account, prices: _Prices, assets: Placed, side: str
) -> str:
    """Write a fleet's running costs, and return the formula of a year's."""
    period, first = account.period, account.period.days[0].scenario.energy
    columns = [
        Column("Day"),
        Column("Times a year", TENTHS, key="times"),
        Column("Diesel (L)", TENTHS, key="litres"),
        Column("Power (kWh)", TENTHS, key="kwh"),
        Column("Diesel", CENTS, key="diesel"),
        Column("Electricity", CENTS, key="power"),
        Column(tables.PARTS["operating"], CENTS, key="other"),
        Column("Hire", CENTS, key="hire"),
        Column("A year", WHOLE, True, "year", "{times}*({diesel}+{power}+{other}+{hire})"),
    ]
    rows: list[list[Cell]] = []
    for number, (day, usage) in enumerate(zip(period.days, account.days, strict=True)):
        energy, hired = day.scenario.energy, account.hired(number)
        litre = _price_on_day(prices.diesel, energy.diesel.price - first.diesel.price)
        kwh = _price_on_day(prices.power, energy.electric.price - first.electric.price)
        dearer = "".join(f"+{n!r}*MAX(0,{price!r}-{kwh})" for price, n in usage.bought_on_route)
        hire = sum(n * (period.trucks[name].hire_per_day or 0.0) for name, n in hired.items())
        rows.append(
            [
                day.name,
                day.days_a_year,
                usage.litres,
                usage.kwh,
                Value(usage.diesel_cost(energy), formula=f"{{litres}}*{litre}"),
                Value(usage.power_cost(energy), formula=f"{{kwh}}*{kwh}{dearer}"),
                usage.other_cost,
                Value(hire, formula="+".join(f"{n}*{prices.hire[t]}" for t, n in hired.items())),
                day.days_a_year * (usage.running_cost(energy) + hire),
            ]
        )
    days, parts = sheet.table(Table(f"{title}, day by day", columns, rows)), account.running_parts
    grid = [f"{kw!r}*{prices.per_kw[d]}" for d, kw in account.grid_kw.items() if d in prices.per_kw]
    by_day = account.running_cost - parts["upkeep"] - parts["grid"]
    upkeep = f"SUMPRODUCT({assets.cells(side)},{assets.cells('upkeep')})"
    year: list[list[Cell]] = [
        ["The days", Value(by_day, formula=f"SUM({days.cells('year')})")],
        [tables.PARTS["upkeep"], Value(parts["upkeep"], formula=upkeep)],
        [tables.PARTS["grid"], Value(parts["grid"], formula="+".join(grid))],
    ]
    placed = sheet.table(
        Table(f"{title}, a year", [Column("Part"), Column("A year", WHOLE, True)], year)
    )
    return placed.cell(len(year), 1)


def _price_on_day(cell: str, more: float) -> str:
    return f"({cell}{more:+.12g})" if more else cell


def _cash_flow(
    sheet: Sheet, subject: Subject, prices: _Prices, assets: Placed, saved: str
) -> Placed:
    appraisal, r = subject.appraisal, prices.rate
    changed = [row for row, each in enumerate(appraisal.assets) if each.change]
    change = f"({assets.cells('after')}-{assets.cells('today')})"
    up_front = f"SUM({assets.cells('up_front')})"
    not_cash = f"{up_front}-SUMPRODUCT({change},{assets.cells('price')}-{assets.cells('subsidy')})"
    at_the_end = f"SUMPRODUCT({change},{assets.cells('worth')})+({not_cash})*(1+{r})^{{year}}"
    renewals = "".join(_renewal(assets, row, prices) for row in changed)
    columns = [
        Column("Year", WHOLE, key="year"),
        Column("Up front", WHOLE, True, "up_front"),
        Column("Running costs saved", WHOLE, True, "running"),
        Column("Replacements avoided", WHOLE, True, "renewals"),
        Column("Value at the end", WHOLE, True, "end"),
        Column("Net", WHOLE, True, "net", "{up_front}+{running}+{renewals}+{end}"),
        Column("Present value", WHOLE, True, "worth", f"{{net}}/(1+{r})^{{year}}"),
        Column("Cash so far", WHOLE, key="so_far"),
        Column("Paid back after (years)", CENTS, key="paid"),
    ]
    table = Table("Against today's fleet; money coming in is positive", columns, [])
    place = Placed(sheet.name, table, sheet.row + 3)  # below a blank row, the title and headings
    rows: list[list[Cell]] = []
    so_far = 0.0
    for year in appraisal.cash_flow:
        number, last = year.year, year.year == appraisal.horizon_years
        before, so_far = so_far, so_far + year.net - year.end_value
        above = place.cell(number - 1, "so_far") if number else "0"
        share = -before / year.running if 0 < -before <= year.running else 1.0
        paid = (
            f"IF(AND({above}<0,{{so_far}}>=0),"
            f"{{year}}-1+IF({{running}}>=-{above},-{above}/{{running}},1),0)"
        )
        rows.append(
            [
                number,
                Value(year.up_front, formula="" if number else f"-{up_front}"),
                Value(year.running, formula=saved if number else ""),
                Value(year.renewals, formula=renewals if number else ""),
                Value(year.end_value, formula=at_the_end if last else ""),
                year.net,
                year.present_value,
                Value(so_far, formula=f"{above}+{{net}}-{{end}}"),
                Value(number - 1 + share if before < 0 <= so_far else 0.0, formula=paid),
            ]
        )
    note = "An asset is replaced like for like when its years run out. Before tax and inflation."
    return sheet.table(Table(table.title, columns, rows, note))


def _renewal(assets: Placed, row: int, prices: _Prices) -> str:
    """What replacing an asset costs in a year, carried to its end. `PV` discounts the
    replacements up to a year; those of the year itself are the difference of two."""
    today, after, price, subsidy, life, resale = (
        assets.cell(row, key) for key in ("today", "after", "price", "subsidy", "life", "resale")
    )

    def up_to(year: str) -> str:
        times = f"MIN(INT(({year})/{life}+1E-9),ROUNDUP({prices.years}/{life}-1E-9,0)-1)"
        return f"PV((1+{prices.rate})^{life}-1,{times},-1)"

    each = f"({today}-{after})*({price}-{subsidy}-{resale})*(1+{prices.rate})^{{year}}"
    return f"+{each}*({up_to('{year}')}-{up_to('{year}-1')})"


def _summary(
    sheet: Sheet,
    subject: Subject,
    prices: _Prices,
    assets: Placed,
    running: list[str],
    cash: Placed,
) -> None:
    appraisal, today, option = subject.appraisal, subject.case.baseline, subject.option
    sheet.lines([f"As found: {words.headline(subject)}."], bold=True)
    sheet.lines(
        [words.AGAINST, *words.cautions(subject), *filter(None, [words.guess_line(subject.period)])]
    )
    costs = [
        f"{total}+SUMPRODUCT({assets.cells(side)},{assets.cells('capital')})"
        for total, side in zip(running, ("today", "after"), strict=True)
    ]
    columns = [Column("Figure"), Column(subject.period.currency or "Value", WHOLE)]
    place = Placed(sheet.name, Table("", columns, []), sheet.row + 3)
    saving, cut_t = place.cell(2, 1), place.cell(7, 1)
    years, never = appraisal.payback_years, "Never pays back"
    ends_with = cash.cell(appraisal.horizon_years, "so_far")
    payback = f'IF({ends_with}<0,"{never}",MAX({cash.cells("paid")}))'
    worth = appraisal.net_present_value
    rows: list[list[Cell]] = [
        ["Today's fleet, cost a year", Value(today.yearly_cost, formula=costs[0])],
        ["This fleet, cost a year", Value(option.yearly_cost, formula=costs[1])],
        [
            "Saving a year",
            Value(appraisal.yearly_saving, formula=f"{place.cell(0, 1)}-{place.cell(1, 1)}"),
        ],
        ["Money up front", Value(appraisal.up_front, formula=f"SUM({assets.cells('up_front')})")],
        ["Payback (years)", Value(never if years is None else years, TENTHS, payback)],
        ["Net present value", Value(worth, formula=f"SUM({cash.cells('worth')})")],
        [
            "Check: the yearly saving, discounted",
            Value(worth, formula=f"-PV({prices.rate},{prices.years},{saving})"),
        ],
        ["CO₂ cut a year (t)", Value(appraisal.co2_saved_kg / KG_PER_TONNE, TENTHS)],
    ]
    if appraisal.cost_per_tonne is not None:
        rows.append(
            ["Cost a tonne cut", Value(appraisal.cost_per_tonne, formula=f"-{saving}/{cut_t}")]
        )
    sheet.table(Table("The money", columns, rows))
    sheet.table(tables.moves_table(subject, None))
