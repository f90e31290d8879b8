"""What a table's days share: depots, fleet and prices, from the file, from before or by default."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from coldroute.defaults import presets
from coldroute.defaults.currencies import rough_rate
from coldroute.edits.prices import at_rate
from coldroute.inputs.build import settings_rows
from coldroute.inputs.build.fleet import fleet_rows
from coldroute.inputs.build.fleet.default_fleet import SPARE, default_types, size_default_fleet
from coldroute.inputs.build.kept import Kept, fleet_line
from coldroute.inputs.build.orders import measures
from coldroute.inputs.build.places import site_rows
from coldroute.inputs.findings import Findings, some
from coldroute.inputs.options import Part, ReadOptions
from coldroute.inputs.tables.rows import SheetRow
from coldroute.inputs.tables.sheets import Sheets
from coldroute.model.errors import InputError
from coldroute.model.fleet import VehicleType
from coldroute.model.scenario import Scenario
from coldroute.model.sites import Customer, Depot, Point, Station
from coldroute.model.travel import Travel
from coldroute.travel.refresh import USUAL_SPEED_KMH
from coldroute.travel.straight import km_between

_NOT_PRICES = {"customers", "depots", "stations", "vehicle_types", "travel", "today", "date"}
_ANOTHER_AREA_KM = 150.0
_ASK_FOR_DEPOT = "Give its place, or add a row with Depot under a Type heading."


class Setup:
    """Made in two steps, since the rows' places are checked against the depots in between."""

    def __init__(
        self,
        name: str,
        sheets: Sheets,
        rows: dict[str, list[SheetRow]],
        options: ReadOptions,
        kept: Kept | None,
        findings: Findings,
    ) -> None:
        self.sheets, self.rows, self.options, self.findings = sheets, rows, options, findings
        self.planar, self.kept = sheets.tables[0].planar, kept
        self.to_ask_about: list[Part] = []
        self._leave_out_what_is_declined()
        self.parts = self._prices_and_rules(name)
        self.kept_depots: list[Depot] = []
        self.kept_stations: list[Station] = []
        self.depots = self._depots_from_outside()
        self.trucks: list[VehicleType] = []
        self.own_fleet = True

    @property
    def outside(self) -> list[Point]:
        """The places of the depots that are not rows of the file."""
        north, east = ("y", "x") if self.planar else ("lat", "lon")
        return [(depot[north], depot[east]) for depot in self.depots]

    @property
    def trusted(self) -> set[Point]:
        return {site.point for site in self.kept.scenario.sites} if self.kept else set()

    @property
    def depot_names(self) -> dict[str, str]:
        """Each depot's id, by its name and by itself."""
        return {d[key]: d["id"] for key in ("name", "id") for d in self.depots if d.get(key)}

    def settle(self) -> None:
        rows = self.rows
        site_rows.check_ids([*rows["depot"], *rows["charger"]])
        self.depots = self.depots or [site_rows.depot_fields(row) for row in rows["depot"]]
        depot_ids = [depot["id"] for depot in self.depots]
        for row in rows["truck"]:
            if home := row.values.pop("start_depot", None):
                row.values.setdefault("depot", home)
        self.trucks = fleet_rows.read_trucks(
            rows["truck"], depot_ids, self.parts["products"], self.per_euro, self.findings
        )
        if not rows["truck"] and (loaded := self._loaded(Part.FLEET)):
            self.trucks = self._kept_trucks(loaded, depot_ids)
        if not self.trucks:
            self.own_fleet = False
            usual = default_types(*site_rows.loads_of(rows["customer"]))
            self.trucks = [at_rate(kind, self.per_euro) for kind in usual]

    def shared_by(self, customers: Sequence[Customer]) -> dict[str, Any]:
        """The fields that every day's scenario has, given the customers of all."""
        travel = Travel.parse(self.parts["travel"])
        min_per_km = 60 * travel.detour / (travel.speed_kmh or USUAL_SPEED_KMH)
        depots = self.kept_depots or [
            site_rows.make_depot(given, customers, min_per_km, self.findings)
            for given in self.depots
        ]
        stations = [site_rows.make_station(row, self.per_euro) for row in self.rows["charger"]]
        stations = stations or self.kept_stations
        return self.parts | {"depots": depots, "stations": stations, "vehicle_types": self.trucks}

    def with_fleet_sized(self, days: Mapping[str, Scenario]) -> dict[str, Scenario]:
        """A default fleet suits the heaviest day and the one with the most visits."""
        if self.own_fleet:
            return dict(days)
        heaviest = max(days, key=lambda label: sum(c.goods_kg for c in days[label].customers))
        busiest = max(days, key=lambda label: len(days[label].customers))
        spared = len(days[heaviest].customers) * (1 + SPARE / 2)
        hardest = {heaviest, busiest if len(days[busiest].customers) > spared else heaviest}
        sized = [size_default_fleet(days[label]).vehicle_types for label in hardest]
        fleet = [max(kinds, key=lambda kind: kind.count) for kinds in zip(*sized, strict=True)]
        counted = {"vehicle_types": tuple(fleet)}  # only the counts change, which needs no check
        basis = "the busiest day" if len(days) > 1 else "the orders"
        self.findings.note(f"No fleet was given, so one was sized to {basis}: {fleet_line(fleet)}.")
        return {label: day.model_copy(update=counted) for label, day in days.items()}

    def _loaded(self, part: Part) -> Scenario | None:
        """The loaded scenario, if this part of it is the user's own."""
        return self.kept.scenario if self.kept and part in self.kept.parts else None

    def _leave_out_what_is_declined(self) -> None:
        kinds = {
            Part.DEPOTS: ("depot", "charger"),
            Part.FLEET: ("truck",),
            Part.PRICES: ("product",),
        }
        for part, of_part in kinds.items():
            settings = part is Part.PRICES and self.sheets.settings
            if not self._loaded(part) or not (settings or any(self.rows[k] for k in of_part)):
                continue
            if part not in self.options.replacing:
                self.to_ask_about.append(part)
            elif not self.options.replacing[part]:
                self.rows |= {kind: [] for kind in of_part}
                self.sheets.settings = [] if settings else self.sheets.settings
                self.findings.note(f"Kept as you had them, and not read from the file: {part}.")

    def _prices_and_rules(self, name: str) -> dict[str, Any]:
        straight = {"speed_kmh": USUAL_SPEED_KMH, "detour": 1 if self.planar else presets.DETOUR}
        parts: dict[str, Any] = {
            "currency": "EUR",
            "energy": presets.ENERGY.model_dump(),
            "service": presets.SERVICE.model_dump(),
            "rules": {"return_to": "origin"},
            "co2_boundary": "well-to-wheel",
            "products": presets.PRODUCTS,
        }
        if loaded := self._loaded(Part.PRICES):
            parts = loaded.model_dump(exclude=_NOT_PRICES) | {"products": loaded.products}
            if loaded.travel.speed_kmh:
                straight = loaded.travel.model_dump(include={"speed_kmh", "detour"})
        parts |= {"name": name, "travel": straight}
        self.per_euro = settings_rows.apply_settings(self.sheets.settings, parts, self.findings)
        if self.rows["product"]:
            parts["products"] = settings_rows.read_products(self.rows["product"], self.per_euro)
        outer = self.sheets.tables[0].columns_of("acceptable", "earliest", "latest")
        if outer and any({"earliest", "latest"} & r.values.keys() for r in self.rows["customer"]):
            parts["assumed_tolerance_min"] = None
        elif parts.get("assumed_tolerance_min") is None:
            parts["assumed_tolerance_min"] = presets.STRICT_MIN
        return parts

    def _depots_from_outside(self) -> list[dict[str, Any]]:
        rows, place = self.rows["depot"], self.options.depot
        loaded = self.kept.scenario if self.kept else None
        own: dict[str, Any] = {"id": "Depot"}
        if loaded and loaded.planar != self.planar:
            loaded = None
        away_km = self._km_from_customers(loaded) if loaded else 0.0
        if loaded and away_km <= _ANOTHER_AREA_KM and self._loaded(Part.DEPOTS):
            self.kept_stations = list(loaded.stations)
        if place is not None:
            check_depot_option(place, self.planar, len(rows))
            if rows:
                own = site_rows.depot_fields(rows.pop())
                self.findings.note(f"The depot {own['id']} was moved to the place given.")
            elif loaded and self._loaded(Part.DEPOTS):
                own = dict(loaded.depots[0]) | (
                    {"name": None} if away_km > _ANOTHER_AREA_KM else {}
                )
            return [own | site_rows.depot_at(place, self.planar)]
        if rows:
            return []
        if not loaded:
            self.findings.refuse("The table has no depot.", _ASK_FOR_DEPOT, "depot")
        elif away_km > _ANOTHER_AREA_KM:
            cause = f"The table has no depot, and the loaded one is {away_km:,.0f} km away."
            self.findings.refuse(cause, _ASK_FOR_DEPOT, "depot")
        elif self._loaded(Part.DEPOTS):
            self.kept_depots = list(loaded.depots)
            self.findings.note(
                f"Kept as the depots: {some(d.label for d in loaded.depots)}.", "depot"
            )
            return [dict(depot) for depot in loaded.depots]
        else:
            self.findings.note("The table has no depot, so the last one was taken.", "depot")
            hours_unset = {"open", "close"}
            return [depot.model_dump(exclude=hours_unset) for depot in loaded.depots]
        return []

    def _km_from_customers(self, loaded: Scenario) -> float:
        """From the middle of the file's customers to the nearest site that is loaded."""
        if not (places := list({row.place for row in self.rows["customer"]} - {None})):
            return 0.0
        middle = np.median(np.array(places), axis=0, keepdims=True)
        sites = np.array([site.point for site in loaded.sites])
        return float(km_between(middle, sites, self.planar).min())

    def _kept_trucks(self, loaded: Scenario, depot_ids: list[str]) -> list[VehicleType]:
        trucks = [
            measures.on_shared_floor(k, self.options.share_floor) for k in loaded.vehicle_types
        ]
        if (currency := self.parts["currency"]) != loaded.currency:
            rate = rough_rate(loaded.currency, currency)
            trucks = [at_rate(kind, rate or 1.0) for kind in trucks]
            how = f"converted at about {rate:g}" if rate else "not converted"
            self.findings.caution(
                f"Your trucks' costs were in {loaded.currency}, the file's prices are in "
                f"{currency}, and the costs were {how}."
            )
        homeless = [kind.id for kind in trucks if kind.depot and kind.depot not in depot_ids]
        if homeless and depot_ids:
            said = "Their home depot is gone, so these trucks may start from any"
            self.findings.caution(f"{said}: {some(homeless)}.")
        products = self.parts["products"]
        return [
            kind.replace(
                depot=None if kind.id in homeless else kind.depot,
                products=kind.products and [name for name in kind.products if name in products],
            )
            for kind in trucks
        ]


def check_depot_option(place: Point, planar: bool, depots_in_file: int) -> None:
    if depots_in_file > 1:
        raise InputError(
            f"A depot was given, but the file has {depots_in_file} of its own. Give none."
        )
    if not planar and (abs(place[0]) > 90 or abs(place[1]) > 180):
        raise InputError(
            "The depot {:g}, {:g} is not a place on Earth. Give its latitude first, then its "
            "longitude.".format(*place)
        )
