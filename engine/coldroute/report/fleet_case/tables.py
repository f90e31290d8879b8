"""The tables of a fleet case."""

from collections.abc import Sequence
from typing import cast, get_args

from coldroute.decide.limits import KG_PER_TONNE
from coldroute.defaults import ownership, sources
from coldroute.model.fleet import Power
from coldroute.model.fleet_case import Option
from coldroute.model.period import Period
from coldroute.report import text
from coldroute.report.document.content import (
    SHARE,
    TENTHS,
    WHOLE,
    Cell,
    Column,
    Columns,
    Format,
    Table,
    Value,
)
from coldroute.report.fleet_case import evidence, words
from coldroute.report.fleet_case.subject import Subject
from coldroute.studies.fleet_case.account import Account
from coldroute.studies.fleet_case.judging.appraisal import Appraisal, TruckMove, one_for_each_fleet
from coldroute.studies.fleet_case.judging.sensitivity import left_out
from coldroute.studies.fleet_case.setup.days import goods_kg
from coldroute.studies.fleet_case.setup.terms import figure_at

SIGNED = Format(signed=True)
PARTS = {
    "capital": "Depreciation and interest",
    "upkeep": "Insurance and upkeep of assets",
    "operating": "Drivers, maintenance, spoilage, penalties",
    "diesel": "Diesel",
    "power": "Electricity",
    "grid": "Grid demand charge",
    "hire": "Hired trucks",
}

_MOST_NAMES = 6


def _in_money(subject: Subject, what: str, shown: Format = WHOLE, total: bool = False) -> Column:
    return Column(text.cost_title(subject.period.currency, what), shown, total)


def _count(number: int, names: Sequence[str], most: int | None) -> str:
    listed = ", ".join(names[:most]) + (" …" if most and names[most:] else "")
    return (f"{number:,}: {listed}" if names else f"{number:,}") if number else "–"


def moves_table(subject: Subject, most_names: int | None = _MOST_NAMES) -> Table:
    moves, chargers = subject.appraisal.moves, subject.option.charger_kw

    def charging(move: TruckMove) -> str:
        if move.kind.id not in chargers or not move.after:
            return "–"
        have = "to buy" if move.buy else "in place"
        return f"{move.after:,} × {chargers[move.kind.id]:g} kW {have}"

    cells: Columns = {
        Column("Truck"): [move.kind.id for move in moves],
        Column("Power, payload"): [
            f"{m.kind.power.capitalize()}, {text.amount(m.kind.capacity_kg / 1000)} t"
            for m in moves
        ],
        Column("Keep"): [_count(move.keep, move.kept_names, most_names) for move in moves],
        Column("Sell"): [_count(move.sell, move.sold_names, most_names) for move in moves],
        Column("Buy"): [_count(move.buy, (), None) for move in moves],
        Column("Chargers"): list(map(charging, moves)),
    }
    note = "Trucks of one type count as alike, at one value, so sell whichever is in worst state."
    named = any(move.sold_names and move.keep for move in moves)
    return Table.of("Keep, sell and buy", cells, note * named)


def up_front_table(subject: Subject) -> Table:
    rows: list[list[Cell]] = []
    subsidies = 0.0
    for each in subject.appraisal.assets:
        price = each.asset.value or 0.0
        if each.change and (each.bought or each.kind == "truck"):
            verb = "Buy" if each.change > 0 else "Sell" if each.kind == "truck" else "Not needed:"
            count = Value(abs(each.change), TENTHS if each.kind == "upgrade" else WHOLE)
            rows.append([f"{verb} {asset_name(each.kind, each.of)}", count, price])
            rows[-1].append(each.change * price)
            subsidies += each.change * each.asset.subsidy * each.bought
    rows += [["Subsidies", None, None, -subsidies]] if subsidies else []
    columns = [Column("Item"), Column("Number", WHOLE), _in_money(subject, "Each")]
    return Table("Money up front", [*columns, _in_money(subject, "In all", total=True)], rows)


def asset_name(kind: str, of: str) -> str:
    return {
        "truck": of,
        "charger": f"charger for {of}",
        "upgrade": f"more grid at {of} (kW)",
        "day charger": f"day charger at {of}",
    }[kind]


def cost_parts(account: Account) -> dict[str, float]:
    parts = account.running_parts | {"capital": account.yearly_cost - account.running_cost}
    return {label: parts[name] for name, label in PARTS.items()}


def cost_table(subject: Subject) -> Table:
    today, chosen = cost_parts(subject.appraisal.today), cost_parts(subject.appraisal.chosen)
    rows: list[list[Cell]] = [
        [part, today[part], chosen[part], chosen[part] - today[part]]
        for part in today
        if today[part] or chosen[part]
    ]
    columns = [
        _in_money(subject, "Today", total=True),
        _in_money(subject, "This fleet", total=True),
        _in_money(subject, "Change", SIGNED, total=True),
    ]
    return Table("Cost a year", [Column("Part"), *columns], rows)


def cash_table(subject: Subject) -> Table:
    years = subject.appraisal.cash_flow
    cells: Columns = {
        Column("Year"): [str(year.year) for year in years],
        Column("Up front", WHOLE, total=True): [year.up_front for year in years],
        Column("Running costs saved", WHOLE, total=True): [year.running for year in years],
        Column("Replacements avoided", WHOLE, total=True): [year.renewals for year in years],
        Column("Value at the end", WHOLE, total=True): [year.end_value for year in years],
        Column("Net", WHOLE, total=True): [year.net for year in years],
        Column("Present value", WHOLE, total=True): [year.present_value for year in years],
    }
    return Table.of(
        text.cost_title(subject.period.currency, "Cash flow against today's fleet"),
        cells,
        "Money coming in is positive. The present values add up to the net present value. "
        f"Discounted at {words.rate_text(subject.period.rate)}, before tax and inflation.",
    )


def fleets_table(subject: Subject, most: int | None = None) -> Table:
    """Today's fleet, those that the argument names, and others: first those that no cheaper
    fleet beats on CO2."""
    case, chosen, every = subject.case, subject.option, one_for_each_fleet(subject.case)
    cleanest = case.options[case.picks["green-first"]]
    named = (subject.electrified.option if subject.electrified else None, subject.nearly_as_clean)
    shown = [chosen] if cleanest is chosen else [chosen, cleanest]

    def beaten(option: Option) -> bool:
        return any(o.yearly_co2_kg < option.yearly_co2_kg for o in every[: every.index(option)])

    for option in filter(None, (*named, *sorted(every, key=beaten))):
        if all(option.fleet != other.fleet for other in shown):
            shown.append(option)
    shown = sorted(shown[: most and most - 1], key=lambda option: option.yearly_cost)
    options = [case.baseline, *shown]

    def row(option: Option) -> list[Cell]:
        today, fleet = option is case.baseline, words.fleet_text(option)
        if option is cleanest and option is not chosen and option.fleet == chosen.fleet:
            fleet += ", routed for the least CO₂"
        if missed := left_out(option):
            fleet += f" ({text.count(missed, 'order')} not served)"
        return [
            f"{'Today: ' * today}{fleet}{' ≈' * (option in subject.near_ties)}",
            text.significant(option.up_front - case.baseline.up_front, 3),
            None if today else text.significant(case.baseline.yearly_cost - option.yearly_cost),
            option.yearly_co2_kg / KG_PER_TONNE,
            option.satisfaction,
        ]

    columns = [
        Column("Fleet"),
        _in_money(subject, "Up front"),
        _in_money(subject, "Saving a year", SIGNED),
        Column("CO₂ a year (t)", WHOLE),
        Column("Satisfaction", SHARE),
    ]
    note = "Up front is after sales; below 0 it frees money."
    note += " ≈ is within the search's noise of the marked fleet." * bool(subject.near_ties)
    marked = next(place for place, option in enumerate(options) if place and option is chosen)
    return Table("The fleets", columns, list(map(row, options)), note, marked)


def replanning_table(subject: Subject) -> Table | None:
    if not (subject.electrified and subject.one_for_one):
        return None

    def column(each: Appraisal) -> list[str]:
        return [
            words.fleet_size(subject.case, each.option),
            text.round_percent(each.chosen.electric_km_share),
            subject.money(each.up_front, 3),
            subject.money(each.yearly_saving, signed=True),
            text.round_tonnes(each.co2_saved_kg),
            words.payback_text(each),
        ]

    labels = ("Fleet", "Distance electric", "Up front", "Saving a year", "CO₂ cut", "Payback")
    rows = list(zip(labels, column(subject.one_for_one), column(subject.electrified), strict=True))
    swapped, anew = left_out(subject.one_for_one.option), left_out(subject.electrified.option)
    if swapped or anew:
        rows.insert(1, ("Orders not served", f"{swapped:,}", f"{anew:,}"))
    columns = [Column("One for one, today's routes", WHOLE), Column("Planned anew", WHOLE)]
    return Table("", [Column(" "), *columns], rows, marked_column=2)


def days_table(period: Period, option: Option | None = None) -> Table:
    days = period.days
    cells: Columns = {
        Column("Day"): [day.name for day in days],
        Column("Times a year", TENTHS): [day.days_a_year for day in days],
        Column("Customers", WHOLE): [len(day.scenario.customers) for day in days],
        Column("Goods (t)", TENTHS): [goods_kg(day) / KG_PER_TONNE for day in days],
    }
    if option:
        cells[Column("Trucks out", WHOLE)] = [len(done.plan.routes) for done in option.days]
        cells[Column("Hired", WHOLE)] = [sum(done.hired.values()) for done in option.days]
        cells[Column("Not served", WHOLE)] = [len(done.plan.unserved) for done in option.days]
        cells[Column("Satisfaction", SHARE)] = [done.plan.satisfaction for done in option.days]
    if any(dates := [day.stands_for or () for day in days]):
        cells[Column("Stands for")] = [_count(len(its), its, _MOST_NAMES) for its in dates]
    return Table.of("The days", cells)


def swings_table(subject: Subject) -> Table:
    rows: list[list[Cell]] = [
        [
            f"{evidence.FACTORS[swing.factor]} {evidence.value_text(subject, swing, outcome)}",
            "The chosen fleet"
            if outcome.cheapest.fleet == subject.option.fleet
            else words.fleet_text(outcome.cheapest),
            text.significant(outcome.saving, 3),
        ]
        for swing in subject.swings
        for outcome in (swing.low, swing.high)
    ]
    saving = _in_money(subject, "The chosen fleet's saving a year")
    columns = [Column("Change"), Column("Cheapest fleet then"), saving]
    return Table("One change at a time", columns, rows, "Fleets and routes stay as they are.")


def mark_of(period: Period, path: str) -> str:
    """``*`` for our guess, ``†`` for a published default, and nothing for the user's figure."""
    name = path.partition(".")[2].rpartition(".")[0]
    if path.startswith("energy."):
        found = sources.tariff_sources(period.days[0].scenario, cast(Power, name))
        return "*" * found["price"].startswith(sources.ASSUMED)
    if path not in period.guesses:
        return ""
    owned = any(kind.id == name and kind.count for kind in period.vehicle_types)
    return "*" if ownership.is_guess(path, owned) else "†"


def marks_note(period: Period) -> str:
    guessed = period.guesses or any(mark_of(period, f"energy.{p}.price") for p in get_args(Power))
    return f"* Our guess. † A default from {ownership.PSI}." if guessed else ""


def truck_prices_table(period: Period) -> Table:
    headings = {
        "value": "Price, or value today",
        "subsidy": "Subsidy",
        "life_years": "Years",
        "residual": "Resale",
        "yearly_cost": "Insurance a year",
        "hire_per_day": "Hire a day",
    }
    rows = [
        [
            kind.id,
            f"{kind.count:,} owned" if kind.count else f"Up to {truck.buy_at_most:,}",
            *(_marked(period, f"trucks.{kind.id}.{f}", getattr(truck, f)) for f in headings),
        ]
        for kind in period.vehicle_types
        for truck in [period.trucks[kind.id]]
    ]
    columns = [Column("Truck"), Column("Number"), *(Column(h, WHOLE) for h in headings.values())]
    return Table(text.cost_title(period.currency, "Trucks"), columns, rows, marks_note(period))


def other_prices_table(period: Period) -> Table:
    energy, money = period.days[0].scenario.energy, period.currency
    figures: list[tuple[str, str, float | None]] = [
        ("Discount rate (%)", "discount_rate", 100 * period.rate),
        (f"Diesel ({money} a litre)", "energy.diesel.price", energy.diesel.price),
        (f"Electricity ({money} a kWh)", "energy.electric.price", energy.electric.price),
        ("Charging efficiency (%)", "charging_efficiency", 100 * period.efficiency),
    ]
    figures += [
        (f"{c.kw:g} kW charger ({money})", f"chargers.{c.kw:g}.value", c.value)
        for c in period.chargers
    ]
    for depot in period.grid:
        labels = {
            "kw": "Spare grid power (kW)",
            "yearly_per_kw": f"Demand charge ({money} a kW a year)",
            "upgrade": f"More grid ({money} a kW)",
            "day_charger": f"Day charger ({money})",
        }
        name = period.depot_label(depot)
        paths = {f"grid.{depot}.{field}": f"{name}: {label}" for field, label in labels.items()}
        figures += [(label, path, figure_at(period, path)) for path, label in paths.items()]
    rows = [[label, _marked(period, path, n)] for label, path, n in figures if n is not None]
    return Table(
        "Other figures", [Column("Figure"), Column("Value", WHOLE)], rows, marks_note(period)
    )


def _marked(period: Period, path: str, figure: float | None) -> str:
    return "–" if figure is None else text.amount(figure) + mark_of(period, path)
