"""The Fleet page's satisfaction score, penalties, rules and remaining assumptions."""

from typing import Any

import streamlit as st

from coldroute.defaults import sources
from coldroute.edits.weighting import weighting_of, with_weighting
from coldroute.model.cautions import cautions_of, plain_assumptions, with_cautions
from coldroute.model.fields import Description
from coldroute.model.scenario import Scenario, Service
from coldroute.report import text
from pages.common.fleet import fields
from pages.common.fleet.fields import Field
from pages.common.session import state

_SHAPE_HELP = "How a score falls outside the preferred window. 1 is evenly; above 1, fast at first."
_ON_TOP = "Paid on top outside the acceptable window, where the rules allow that."
_HELP = {
    "alpha": _SHAPE_HELP,
    "beta": _SHAPE_HELP,
    "early_per_min": "Before the preferred window.",
    "late_per_min": "After the preferred window.",
    "too_early_per_min": _ON_TOP,
    "too_late_per_min": _ON_TOP,
}
_SHAPE, *_PENALTIES = (
    fields.described(Service, names, _HELP)
    for names in ("alpha beta", "early_per_min late_per_min", "too_early_per_min too_late_per_min")
)
_WEIGHTINGS = {
    "demand": ("By kilograms", "A large order counts for more."),
    "equal": ("Equally", "Every customer counts the same."),
    "priority": ("By priority", "As in the Priority column of your customers."),
}
_RULES = {
    ("windows", "Acceptable windows"): {
        "hard": ("Must be kept", "A customer who cannot be reached in time is not served."),
        "soft": ("May be missed", "At the “too early” and “too late” penalties."),
    },
    ("return_to", "Trucks end"): {
        "origin": ("Where they began", ""),
        "nearest": ("At the nearest depot", "Bringing them home afterwards is not costed."),
    },
    ("departure", "Trucks leave"): {
        "free": ("When it suits the route", ""),
        "fixed": ("When the depot opens", ""),
    },
}
_EXPONENT = Field(
    "capacity_exponent",
    Description("How a truck's costs grow with its payload"),
    "For the capacity control. Fixed cost, upkeep, consumption, cooling and battery grow with "
    "payload to this power: 0 changes payload alone, and 1 doubles them all for twice the payload.",
    limits=(0, 1),
)
_SOURCES = f"""
- **{sources.ASSUMED}**: a plausible figure with no published source. Replace it with yours.
- **{sources.DEFRA}**: the UK government's greenhouse gas conversion factors. Its 18 t figure
  covers all rigid trucks over 17 t, so it is high.
- **Ember 2024**: the life-cycle emissions of each grid's electricity in that year.
- **PSI carculator_truck**: the Paul Scherrer Institute's truck model.
- **Makers' figures**: published specifications of electric vans and trucks.
{{paper}}
The default factors are CO₂ equivalents (CO₂e), which count other greenhouse gases too. ColdRoute
claims no conformity with ISO 14083 or the GLEC framework.
"""


def rule_form() -> None:
    scenario = state.scenario()
    service, told = scenario.service, sources.service_sources(scenario)

    def edit(scenario: Scenario, **changes: Any) -> Scenario:
        return scenario.replace(service=scenario.service.replace(**changes))

    form = fields.Form("service", service, edit, told)
    satisfaction, penalties, rules = st.columns(3, gap="large")
    with satisfaction:
        st.subheader("Satisfaction", anchor=False)
        st.caption("It measures timeliness: 100% when every delivery is in its preferred window.")
        weighting = weighting_of(scenario)
        fields.choice("Customers count", "weighting", weighting, _WEIGHTINGS, with_weighting)
        form.row(_SHAPE)
        st.caption(
            "Halfway from the preferred window to the edge of the acceptable one, an early "
            f"delivery scores {text.percent(0.5**service.alpha, 0)} and a late one "
            f"{text.percent(0.5**service.beta, 0)}."
        )
    with penalties:
        st.subheader("Penalties", anchor=False)
        st.caption("What a delivery outside its window costs you. They are part of a plan's cost.")
        for row in _PENALTIES:
            form.row(row)
    with rules:
        st.subheader("Rules", anchor=False)
        for (name, label), options in _RULES.items():
            _rule(scenario, name, label, options)


def _rule(scenario: Scenario, name: str, label: str, options: dict[str, tuple[str, str]]) -> None:
    def edit(scenario: Scenario, chosen: str) -> Scenario:
        return scenario.replace(rules=scenario.rules.replace(**{name: chosen}))

    fields.choice(label, f"rule-{name}", getattr(scenario.rules, name), options, edit)


def _with_notes(scenario: Scenario, notes: str) -> Scenario:
    noted = scenario.replace(assumptions=list(filter(str.strip, notes.splitlines())))
    return with_cautions(noted, [*cautions_of(scenario), *cautions_of(noted)])


def assumption_form() -> None:
    scenario = state.scenario()
    left, right = st.columns(2, gap="large")
    with left:
        name = Field("name", Description("Name of this scenario", kind="text", blank="None"))
        default = Scenario.model_fields["capacity_exponent"].default
        source = sources.ASSUMED if scenario.capacity_exponent == default else sources.OWN
        form = fields.Form("scenario", scenario, Scenario.replace, {_EXPONENT.name: source})
        form.box(name)
        form.box(_EXPONENT)
        st.text_area(
            "Notes printed in reports, one on each line",
            height="content",
            **fields.bound(
                "notes",
                "\n".join(plain_assumptions(scenario)),
                _with_notes,
                held=True,
            ),
        )
        st.page_link(
            "pages/roads_page.py",
            label="Speed and distances are on the Roads page",
            icon=":material/arrow_forward:",
        )
    with right:
        st.subheader("Sources", anchor=False)
        paper = f"- **{sources.PAPER}**: Machines 14, 202, the study behind the yuan presets.\n"
        st.markdown(_SOURCES.format(paper=paper if scenario.currency == "CNY" else ""))
