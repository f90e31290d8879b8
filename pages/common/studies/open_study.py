"""The open what-if study as the user views it, for its own page and for the exports."""

from dataclasses import replace

import streamlit as st

from coldroute.model.errors import ColdRouteError
from coldroute.report.sentences.what_if_text import rests_on
from coldroute.report.text import escape_markdown
from coldroute.studies.sweep.study import Study, load_study
from coldroute.studies.sweep.view import View
from pages.common.session import state
from pages.common.session.study_state import SWEEP

# The preferences that say how a study is viewed, and the field of `View` that each sets.
STRATEGY, CARBON_PRICE = "study-strategy", "study-carbon-price"
_FIELDS = {STRATEGY: "strategy", CARBON_PRICE: "carbon_price_per_t"}


def level_key(study: Study) -> str:
    return f"study-level-{study.folder.name}"


def usual_view(study: Study) -> View:
    """Where the question is which trucks to own, those that stay in the yard are paid for."""
    return View(study, charge_idle=study.sweep.varies_fleet)


def idle_key(study: Study) -> str:
    """A choice made for one kind of study must not turn the other kind's default."""
    return "study-charge-idle" if study.sweep.varies_fleet else "study-charge-idle-same-fleet"


def view_of(study: Study) -> View:
    chosen, across = state.work().preferences, View(study).across
    names = _FIELDS | {idle_key(study): "charge_idle"}
    fields: dict = {field: chosen[name] for name, field in names.items() if name in chosen}
    if across and chosen.get(level_key(study)) in across.values:
        fields["held"] = chosen[level_key(study)]
    return replace(usual_view(study), **fields)


def study_for_export() -> View | None:
    """Offer the open study. One that rests on other inputs is left out unless it is ticked."""
    try:
        sweep, folder = SWEEP.read()
        study = load_study(folder, sweep)
    except ColdRouteError:  # none is open, or it has been deleted
        return None
    if not study.points:
        return None
    same_inputs = sweep.scenario == state.work().solved_for
    label = f"Include the study “{escape_markdown(SWEEP.name or '')}”"
    wanted = st.checkbox(label, same_inputs, key=f"export-study-{SWEEP.name}-{same_inputs}")
    if not same_inputs:
        basis = rests_on(sweep.scenario, sweep.controls, [axis.factor for axis in sweep.axes])
        st.caption(escape_markdown(f"It has other inputs than these plans. {basis}"), width=440)
    return view_of(study) if wanted else None
