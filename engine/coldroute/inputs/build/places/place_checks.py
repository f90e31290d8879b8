"""Finding places that cannot be right: missing, at 0,0, swapped, or far from the rest."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from coldroute.inputs.findings import Findings, some
from coldroute.inputs.options import Fix
from coldroute.inputs.tables.fields import PLACE
from coldroute.inputs.tables.rows import SheetRow
from coldroute.model.sites import Point
from coldroute.travel.straight import km_between

_BEYOND_A_DAY_KM = 600.0
_ODD_KM, _ODD_TIMES_USUAL = 150.0, 10
_SWAP = "Latitude and longitude look swapped"


def check_places(
    rows: list[SheetRow],
    depots: Sequence[Point],
    trusted: Collection[Point],
    fixes: Collection[Fix],
    findings: Findings,
) -> None:
    """Give each row with a doubtful place a problem, or the fix that was asked for.

    `depots` are those that come from outside the table. They and `trusted` are not doubted.
    """
    alike: dict[object, list[SheetRow]] = defaultdict(list)
    for row in rows:  # a long export has few places, each on many rows
        place = row.place
        alike[(row.kind, place) if place and not row.problems else row].append(row)
    swapped = _check([same[0] for same in alike.values()], depots, trusted, fixes)
    for first, *others in alike.values():
        for row in others if first.problems or first in swapped else ():
            row.values |= {
                name: first.values[name] for name in first.values.keys() & {"lat", "lon"}
            }
            row.problems = tuple(replace(problem, row=row.number) for problem in first.problems)
            row.faulty = first.faulty
    if swapped:
        findings.note(f"Latitude and longitude were swapped for {some(r.label for r in swapped)}.")


def _check(
    rows: list[SheetRow],
    depots: Sequence[Point],
    trusted: Collection[Point],
    fixes: Collection[Fix],
) -> dict[SheetRow, None]:
    """Returns the rows that were swapped."""
    swapped: dict[SheetRow, None] = {}

    def swap(row: SheetRow, cause: str, *others: Fix) -> None:
        if Fix.SWAP in fixes:
            row.values["lat"], row.values["lon"] = row.values["lon"], row.values["lat"]
            swapped[row] = None
        elif not any(fix in fixes for fix in others):
            row.refuse("lat", f"{_SWAP}: {cause}.", "Swap them.", Fix.SWAP, *others)

    for row in rows:
        if _has_usable_place(row) and abs(row.values.get("lat", 0)) > 90:
            swap(row, f"a latitude cannot be {row.values['lat']:g}")
    placed = [row for row in rows if not row.faulty & {*PLACE}]
    # The customers vouch for the depots first, so that one bad depot does not damn them all.
    for kinds in (("depot",), ("customer", "charger")):
        for row, km, other_way in _strays(placed, kinds, depots):
            cause = (
                f"it lies {km:,.0f} km from the {'customers' if row.kind == 'depot' else 'depot'}"
            )
            if _point_of(row) in trusted:
                continue
            if other_way:
                swap(row, cause, Fix.KEEP_FAR)
            elif Fix.KEEP_FAR not in fixes:
                name = "x" if row.table.planar else "lat"
                remedy = "Correct its coordinates, or confirm that they are right."
                row.refuse(name, f"The place looks wrong: {cause}.", remedy, Fix.KEEP_FAR)
    return swapped


def _point_of(row: SheetRow) -> Point:
    """North then east, as `Site.point`."""
    values = row.values
    return (values["y"], values["x"]) if row.table.planar else (values["lat"], values["lon"])


def _has_usable_place(row: SheetRow) -> bool:
    names = ("x", "y") if row.table.planar else ("lat", "lon")
    missing = [name for name in names if name not in row.values]
    if row.faulty & {*names, "place"}:
        return False
    if missing:
        row.refuse(missing[0], "The coordinates are missing.", "Fill them in.", "column")
    elif row.table.planar:
        return True
    elif _point_of(row) == (0, 0):
        row.refuse("lat", "0, 0 is in the ocean: an address look-up failed.", "Fill in the place.")
    elif min(sizes := [abs(part) for part in _point_of(row)]) > 90 or max(sizes) > 180:
        cause = "{:g}, {:g} is not a place on Earth.".format(*_point_of(row))
        row.refuse("lat", cause, "Give degrees, such as 52.0907, and check the decimal mark.")
    else:
        return True
    return False


def _strays(
    rows: list[SheetRow], kinds: tuple[str, ...], depots: Sequence[Point]
) -> list[tuple[SheetRow, float, bool]]:
    """The rows of these kinds that lie far out, how far, and whether a swap brings them in."""
    judged = [row for row in rows if row.kind in kinds]
    customers = [_point_of(row) for row in rows if row.kind == "customer"]
    if not judged or not customers:
        return []
    planar = judged[0].table.planar
    anchors = [_point_of(r) for r in rows if r.kind == "depot" and not r.problems] + list(depots)
    centre = tuple(np.median(customers, axis=0))
    usual_km = float(np.median(_nearest_km(customers, [centre], planar)))
    if kinds == ("depot",):
        anchors = customers
    elif anchors:
        usual_km = min(usual_km, float(np.median(_nearest_km(customers, anchors, planar))))
    points = [_point_of(row) for row in judged]
    km = _nearest_km(points, anchors or [centre], planar)
    limit_km = max(_ODD_KM, _ODD_TIMES_USUAL * usual_km)
    if planar:
        far = km > (limit_km if len(customers) > 4 else np.inf)
        return [(judged[n], km[n], False) for n in np.flatnonzero(far)]
    swapped_km = _nearest_km([point[::-1] for point in points], anchors or [centre], planar)
    swapped_km[[abs(lon) > 90 for _, lon in points]] = np.inf
    limit_km = min(limit_km if len(customers) > 4 else np.inf, _BEYOND_A_DAY_KM)
    other_way = (swapped_km < np.minimum(km / 4, limit_km)) & (km > max(60, 5 * usual_km))
    other_way |= (km > limit_km) & (swapped_km < np.minimum(km / 4, _BEYOND_A_DAY_KM))
    far = other_way | (km > limit_km)
    return [(judged[n], km[n], bool(other_way[n])) for n in np.flatnonzero(far)]


def _nearest_km(points: Sequence, anchors: Sequence, planar: bool) -> NDArray[np.float64]:
    return km_between(np.array(points), np.array(anchors), planar).min(axis=1)
