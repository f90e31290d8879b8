"""A user's own tables of distances and driving times, with their units."""

import io
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coldroute.inputs.cells.units import FACTORS
from coldroute.inputs.distances.matrix_layouts import (
    PairTable,
    SiteLabels,
    find_tables,
    plain_words,
)
from coldroute.inputs.files.grids import read_grids
from coldroute.inputs.files.sheet import MEGABYTE, Limits
from coldroute.model.errors import InputError
from coldroute.model.scenario import Scenario
from coldroute.model.travel import RoadSource
from coldroute.storage.files import read_bytes
from coldroute.travel.refresh import with_straight_lines
from coldroute.travel.survey import road_survey

MOST_BYTES = 200 * MEGABYTE
_LIMITS = Limits(MOST_BYTES, cells=30_000_000, memory_bytes=4096 * MEGABYTE, seconds=300)

# Outside these, a unit is more likely wrong than the roads are odd.
_LIKELY_DETOURS = (0.95, 5.0)
_LIKELY_SPEEDS_KMH = (5.0, 130.0)


class MatrixFile(NamedTuple):
    name: str
    content: bytes

    @classmethod
    def at(cls, path: Path) -> "MatrixFile":
        return cls(path.name, read_bytes(path.expanduser(), MOST_BYTES))


@dataclass(frozen=True)
class _Quantity:
    """Distance or time: the words that name it, and each unit's size and spellings."""

    plural: str
    words: str
    units: dict[str, tuple[float, str]]

    def unit_in(self, heading: str) -> str | None:
        # A lone letter is a unit only in brackets, by itself, or after the quantity's name.
        words = plain_words(re.sub(r"[(\[（]", " in ", heading))
        for unit, (_, spellings) in self.units.items():
            if re.search(rf"\b({spellings})\b|(^|\bin |\b({self.words}) ){unit}$", words):
                return unit
        return None

    def named_in(self, heading: str) -> bool:
        return bool(re.search(rf"\b({self.words})\b", plain_words(heading)))


_DISTANCE = _Quantity(
    "distances",
    "dist|distances?|length|entfernung|distanz|distancia|afstand|距离",
    {
        "km": (1.0, "kms?|kilomet(er|re)s?|公里|千米"),
        "m": (0.001, "met(er|re)s?|米"),
        "mi": (FACTORS["length"]["mi"], "mi|miles?"),
    },
)
_TIME = _Quantity(
    "driving times",
    "times?|durations?|fahrzeit|dauer|durée|temps|tiempo|duración|reistijd|时间",
    {
        "min": (1.0, "mins?|minutes?|minuten|minutos|分钟"),
        "s": (1 / 60, "secs?|seconds?|sekunden|秒"),
        "h": (60.0, "hrs?|hours?|stunden|小时"),
    },
)
DISTANCE_UNITS, DURATION_UNITS = tuple(_DISTANCE.units), tuple(_TIME.units)


class _Found(NamedTuple):
    table: PairTable
    headings: tuple[str, ...]  # the table's own, then the names of its sheet and its file

    @property
    def quantity(self) -> _Quantity | None:
        """What the nearest heading that is clear about it says the figures are."""
        for heading in self.headings[: 1 if self.table.columns else None]:
            for test in (_Quantity.unit_in, _Quantity.named_in):
                if len(said := [q for q in (_DISTANCE, _TIME) if test(q, heading)]) == 1:
                    return said[0]
        return None


def with_own_matrices(
    scenario: Scenario,
    distances: MatrixFile,
    durations: MatrixFile | None = None,
    distance_unit: str | None = None,
    duration_unit: str | None = None,
    speed_factor: float = 1.0,
) -> Scenario:
    """The scenario with the user's tables. Without any times, the average speed gives them."""
    labels = SiteLabels(scenario)
    found = _tables_in(distances, labels)
    km, notes = _read(_only(found, _DISTANCE, distances), _DISTANCE, distance_unit)
    if durations is not None and durations != distances:
        found = _tables_in(durations, labels)
    alone = durations not in (None, distances)
    if alone or any(t.quantity is _TIME and not _is_blank(t.table.read().values) for t in found):
        timed = [table for table in found if alone or table.quantity is _TIME]
        minutes, more = _read(_only(timed, _TIME, durations or distances), _TIME, duration_unit)
    else:
        speed_kmh = with_straight_lines(scenario).travel.speed_kmh or np.nan
        minutes = km * (60 / speed_kmh)
        more = [f"No driving times were given, so they are estimated at {speed_kmh:g} km/h."]
    travel = scenario.travel.replace(
        distance_km=km.round(6), duration_min=(minutes / speed_factor).round(6), source=None
    )
    source = RoadSource(
        kind="own",
        name=" and ".join(dict.fromkeys(file.name for file in (distances, durations) if file)),
        speed_factor=speed_factor,
        points=tuple(site.point for site in scenario.sites),
        notes=(*notes, *more, *_doubts(scenario.replace(travel=travel))),
    )
    return scenario.replace(travel=travel.replace(source=source))


def matrix_template(scenario: Scenario) -> bytes:
    """A workbook with the scenario's ids along both sides of two empty squares."""
    import xlsxwriter

    uses = Counter(site.id for site in scenario.sites)
    ids = [SiteLabels.qualified(s) if uses[s.id] > 1 else s.id for s in scenario.sites]
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name in ("Distance (km)", "Driving time (min)"):
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 1)
            sheet.set_column(0, 0, 24)
            sheet.write_string(0, 0, "From (row) to (column)", bold)
            for n, label in enumerate(ids, 1):
                sheet.write_string(0, n, label, bold)
                sheet.write_string(n, 0, label, bold)
                sheet.write_number(n, n, 0)
    return file.getvalue()


def _tables_in(file: MatrixFile, labels: SiteLabels) -> list[_Found]:
    try:
        grids = read_grids(file.content, limits=_LIMITS)
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None
    found = []
    for grid in grids:
        where = f"{file.name}, sheet {grid.name}" if len(grids) > 1 else file.name
        names = (grid.name, PurePath(file.name).stem)
        tables = list(find_tables(grid.rows, where, labels))
        # A sheet that is named as a table must not be passed over as if it were notes.
        if not tables and any(q.named_in(grid.name) for q in (_DISTANCE, _TIME)):
            raise _no_table(where, labels)
        found += [_Found(table, (*table.headings, *names)) for table in tables]
    if not found:
        raise _no_table(file.name, labels)
    return found


def _no_table(where: str, labels: SiteLabels) -> InputError:
    examples = ", ".join(site.id for site in labels.sites[:3])
    return InputError(
        f"{where} has no table of your sites. Put their ids ({examples}, ...) along the top and "
        "down the side, or use the columns From, To, Distance (km) and Time (min)."
    )


def _only(found: list[_Found], quantity: _Quantity, file: MatrixFile) -> _Found:
    fitting = [table for table in found if table.quantity is quantity]
    fitting = fitting or [table for table in found if table.quantity is None]
    if len(fitting) != 1:
        raise InputError(
            f"{file.name} has {len(fitting) or 'no'} tables that could be {quantity.plural}. "
            "Keep one of each, with a sheet or column named Distance (km) or Time (min)."
        )
    return fitting[0]


def _read(
    found: _Found, quantity: _Quantity, chosen: str | None
) -> tuple[NDArray[np.float64], list[str]]:
    """Kilometres or minutes, and any reading that the user should know was taken."""
    where, units = found.table.where, ", ".join(quantity.units)
    if chosen is not None and chosen not in quantity.units:
        raise InputError(f"The unit of the {quantity.plural} must be one of {units}, not {chosen}.")
    figures = found.table.read()
    if _is_blank(figures.values):
        raise InputError(f"{where} has no {quantity.plural} filled in. Add them.")
    notes = [f"The {quantity.plural} were given one way, and are taken as the same both ways."]
    notes = notes if figures.mirrored else []
    if figures.clock:
        if quantity is _DISTANCE:
            raise InputError(f"{where} holds times where distances are expected. Swap the files.")
        return figures.values, notes
    stated = next(filter(None, map(quantity.unit_in, found.headings)), None)
    if stated and chosen and stated != chosen:
        raise InputError(
            f"{where} says that its {quantity.plural} are in {stated}, but {chosen} was chosen. "
            "Correct one of the two."
        )
    if (unit := stated or chosen) is None:
        raise InputError(
            f"{where} does not say what unit its {quantity.plural} are in. Put one of {units} in "
            "the heading or the corner cell, or choose it."
        )
    return figures.values * quantity.units[unit][0], notes


def _is_blank(values: NDArray[np.float64]) -> bool:
    """As a sheet of the template is until it is filled in."""
    return bool(np.isinf(values).any() and not values[np.isfinite(values)].any())


def _doubts(scenario: Scenario) -> list[str]:
    if scenario.planar or (survey := road_survey(scenario)) is None:
        return []
    detour, speed_kmh, doubts = survey.detour, survey.speed_kmh, []
    if not _LIKELY_DETOURS[0] <= detour <= _LIKELY_DETOURS[1]:
        doubts.append(f"The distances are {detour:,.4g} times the straight lines: check the unit.")
    if not _LIKELY_SPEEDS_KMH[0] <= speed_kmh <= _LIKELY_SPEEDS_KMH[1]:
        doubts.append(f"The tables imply a speed of {speed_kmh:,.4g} km/h: check the units.")
    return doubts
