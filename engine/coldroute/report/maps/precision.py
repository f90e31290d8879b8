"""A map of how exactly each address was found."""

from collections.abc import Sequence

from coldroute.inputs.build.places.address_rows import Located
from coldroute.model.scenario import Scenario
from coldroute.report.maps.backdrop import backdrop, box_around
from coldroute.report.maps.features import Kind, MapContent, Place, sites_content
from coldroute.travel.addresses.location import PRECISIONS

_AROUND_DEGREES = {"town": 0.02, "doubtful": 0.012, "street": 0.006}
_AROUND_A_HOUSE = 0.003


def precision_content(
    entries: Sequence[Located], scenario: Scenario, chosen: Located | None, own_sites: bool
) -> MapContent:
    """`scenario` adds its other sites if `own_sites`; otherwise it only says where to look."""
    found = [(entry, entry.location) for entry in entries if entry.location]
    taken = {location.point for _, location in found}
    others = sites_content(scenario).places if own_sites or not found else []
    points = [*taken, *(place.point for place in others if place.kind != "station")]
    places = [p for p in others if own_sites and (p.kind != "customer" or p.point not in taken)]
    for entry, location in found:
        kind: Kind = "guess" if location.is_guess else "house" if location.is_exact else "street"
        hover = [", ".join(entry.names[:3]), entry.address.text, describe(entry)]
        places.append(Place(kind, location.point, list(filter(None, hover))))
    whole = view = box_around(points)
    if chosen and chosen.location:
        places.append(Place("chosen", chosen.location.point, [chosen.names[0]]))
        around = _AROUND_DEGREES.get(chosen.location.precision or "", _AROUND_A_HOUSE)
        view = box_around([chosen.location.point], around)
    note = (
        "Addresses: © OpenStreetMap contributors" if any(not e.is_guess for _, e in found) else ""
    )
    return MapContent(
        False, view, places, note=note, backdrop=backdrop(whole, scenario.travel.source)
    )


def precision_label(entry: Located) -> str:
    precision = entry.location and entry.location.precision
    return PRECISIONS[precision] if precision else "Not found"


def describe(entry: Located) -> str:
    """How exactly, as what, and any doubt."""
    location = entry.location
    found_as = f": {location.found}" if location and location.found else ""
    return f"{precision_label(entry)}{found_as}. {location.doubt if location else ''}".strip()
