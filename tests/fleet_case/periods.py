"""Periods small enough to work out on paper."""

from coldroute.model.period import Period

DIESEL = {"id": "old", "power": "diesel", "count": 1, "names": ["AB-123"], "capacity_kg": 1000}
DIESEL |= {"energy_empty_per_km": 0.3, "fixed_cost": 999}  # owning replaces the fixed cost
ELECTRIC = {"id": "new", "power": "electric", "count": 0, "capacity_kg": 1000, "battery_kwh": 210}
ELECTRIC |= {"energy_empty_per_km": 1.0}


def day(name="Monday", times=250, customers=((100, 0, 500),), kinds=(DIESEL, ELECTRIC)):
    """Customers are x, y and kg. The depot is at 0, 0, and trucks drive at 50 km/h."""
    scenario = {
        "currency": "EUR",
        "depots": [{"id": "D", "x": 0, "y": 0, "open": 360, "close": 1200}],
        "customers": [
            {"id": f"C{n}", "x": x, "y": y, "demand_kg": kg}
            for n, (x, y, kg) in enumerate(customers)
        ],
        "vehicle_types": kinds,
        "travel": {"speed_kmh": 50},
        "energy": {"diesel": {"price": 2, "co2_kg": 3}, "electric": {"price": 0.2, "co2_kg": 0.4}},
        "rules": {"return_to": "origin"},
    }
    return {"name": name, "days_a_year": times, "scenario": scenario}


def on_paper(*days, **changes):
    """One diesel drives 200 km a day, and one electric truck is on offer."""
    new = {"value": 100_000, "subsidy": 20_000, "residual": 10_000, "yearly_cost": 3000}
    money = {
        "trucks": {
            "old": {"value": 40_000, "life_years": 4, "residual": 10_000, "yearly_cost": 2000},
            "new": new | {"life_years": 8, "buy_at_most": 1},
        },
        "chargers": [
            {"kw": 11, "value": 4000, "life_years": 8},
            {"kw": 22, "value": 8000, "life_years": 8},
        ],
        "grid": {"D": {"kw": 10, "yearly_per_kw": 100, "upgrade": {"value": 400, "life_years": 8}}},
        "discount_rate": 0.1,
        "charging_efficiency": 0.8,
    }
    return Period.parse({"name": "On paper", "days": days or [day()]} | money | changes)


def with_peak():
    """On ten days a second load comes, for which a diesel can be hired."""
    period = on_paper(day(times=240), day("Peak", 10, [(100, 0, 900), (0, 40, 900)]))
    return period.replace(
        trucks=period.trucks | {"old": period.trucks["old"].replace(hire_per_day=150)}
    )
