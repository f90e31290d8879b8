"""For an analyst: how the search works, and how it compares with others on this day."""

import streamlit as st

from coldroute.inputs.samples import SAMPLES, load_sample
from coldroute.studies.algorithms.comparison import load_trials
from pages.common.session import state
from pages.common.session.study_state import COMPARISON
from pages.common.studies import study_frame
from pages.common.studies.comparison import comparison_form, show_comparison

ACCOUNT = """
**Many plans, not one.** No plan is cheapest, most punctual and cleanest at once. The search keeps
every plan that no other beats on all three, and shows you that set.

**It breeds plans.** The method is INSGA-III (Guan et al., *Machines* 2026, 14, 202). A swarm makes
the first plans. In each generation, pairs are blended and changed a little, and the survivors are
chosen so that they stay spread over the whole trade-off.

**It reworks the routes.** ColdRoute adds a route search, which takes a few neighbouring stops out
and puts them back in better places, tens of thousands of times a second. It also tries other
mixes of trucks, and works out the best times and charging stops for every route.

**It keeps every rule, and proves no optimum.** Each plan shown can be driven under your rules.
A longer search may find better ones. To see how good they are on your own day, compare the search
with the standard alternatives here.
"""

study_frame.heading(COMPARISON, "How the search works")
job = COMPARISON.job()
if not COMPARISON.name:
    left, right = st.columns(2, gap="large")
    left.markdown(ACCOUNT)
    for sample in (each for each in SAMPLES if each.for_analysts):
        if left.button(f"Load a sample: {sample.title}", help=sample.description):
            state.set_scenario(load_sample(sample.key), new=True)
            st.switch_page(state.PLAN_PAGE)
    with right, st.container(border=True):
        comparison_form()
elif job and not job.finished:
    st.fragment(study_frame.progress, run_every=1.0)(job)
else:
    comparison, folder = COMPARISON.read()
    trials, total = load_trials(comparison, folder), len(comparison.entries())
    study_frame.show_failure(COMPARISON)
    if len(trials) < total:
        study_frame.offer_resume(COMPARISON, comparison, len(trials), total)
    if trials:
        show_comparison(comparison, trials)
