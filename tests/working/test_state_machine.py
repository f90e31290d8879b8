"""Any order of actions, undos and restarts, against a plain record of what the user set."""

import shutil
import tempfile
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from coldroute.decide.limits import Limits, choose
from coldroute.decide.matrix import CHOSEN, EDITED
from coldroute.decide.strategies import STRATEGIES, pick_strategies
from coldroute.edits.controls import apply_controls, rewritten_parts
from coldroute.model.result import Controls
from coldroute.working import actions
from coldroute.working.comparing import last_move
from coldroute.working.history import History
from coldroute.working.packing import Packer
from coldroute.working.tried import MOST_PINNED, find
from coldroute.working.work import NOT_UNDONE, Search, Work
from tests.decide.fronts import front
from tests.model.by_hand import PLAN, SCENARIO

DAYS = [SCENARIO.replace(name=name) for name in ("Monday", "Tuesday")]
# Few, so that settings are often gone back to, and none is ever pushed out of the strip.
CONTROLS = st.sampled_from([Controls(), Controls(ev_share=1), Controls(tolerance_min=90)])
ROWS = st.lists(
    st.tuples(st.integers(100, 110), st.sampled_from([0.7, 0.85, 0.949, 0.97]), st.integers(1, 5)),
    min_size=1,
    max_size=6,
    unique=True,
)
LIMITS = st.sampled_from([None, Limits(min_satisfaction=0.95), Limits(goal="co2", max_co2_kg=3)])


def solved(scenario, controls, rows):
    rewritten = apply_controls(scenario, controls)
    original = rewritten_parts(scenario, rewritten)
    return front(*rows, scenario=rewritten, controls=controls, original=original)


@dataclass(frozen=True)
class Wishes:
    """What the user has set. `found_for` is the scenario and controls of the plans on show."""

    scenario: object = SCENARIO
    controls: object = Controls()
    found_for: object = None
    limits: object = None
    working_days: int = 250
    edited_routes: object = None
    wants: str = "balanced"  # a strategy, "limits", "a point" or "the edit"
    study: object = None
    seen: frozenset = frozenset()  # the day's name and the controls of each setting in the strip
    pins: frozenset = frozenset()

    def on_a_new_day(self, day, controls=None):
        return Wishes(day, controls or Controls(), working_days=self.working_days, study=self.study)

    def answered(self, day, controls):
        kept = {each for each in self.seen if each[0] == day.name or each in self.pins}
        seen = frozenset({*kept, (day.name, controls)})
        return replace(self, found_for=(day, controls), seen=seen)


def setting_of(tried):
    return tried.solved_for.name, tried.controls


class Dashboard(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.history, self.wishes = History(Work(SCENARIO)), Wishes()
        self.past, self.future, self.searches, self.ids = [], [], [], count()
        self.folder = Path(tempfile.mkdtemp())
        self.packer = Packer(self.folder)

    def teardown(self):
        shutil.rmtree(self.folder)

    @property
    def work(self):
        return self.history.work

    def do(self, action, *args, wishes=None, **changes):
        before = self.history
        self.history = before.do(action, *args)
        if self.history.past is not before.past:
            self.past.append((before.work, self.wishes))
            self.future.clear()
        else:
            assert action.label is None or self.history is before
        self.wishes = replace(wishes or self.wishes, **changes)

    @rule(day=st.sampled_from(DAYS))
    def edit_the_inputs(self, day):
        self.do(actions.edit_scenario, day, scenario=day)

    @rule(day=st.sampled_from(DAYS))
    def load_a_day(self, day):
        self.do(actions.load_scenario, day, wishes=self.wishes.on_a_new_day(day))
        assert self.work.search is None

    @rule(day=st.sampled_from(DAYS), controls=CONTROLS, rows=ROWS)
    def open_saved_plans(self, day, controls, rows):
        wishes = self.wishes.on_a_new_day(day, controls).answered(day, controls)
        self.do(actions.open_result, solved(day, controls, rows), wishes=wishes)

    @rule(controls=CONTROLS)
    def move_a_control(self, controls):
        wishes, last = self.wishes, self.work.setting
        known = find(self.work.tried, wishes.scenario, controls)
        goes_back = controls != wishes.controls and (wishes.scenario.name, controls) in wishes.seen
        if goes_back and wishes.found_for != (wishes.scenario, controls):
            wishes = wishes.answered(wishes.scenario, controls)
        self.do(actions.set_controls, controls, wishes=wishes, controls=controls)
        if goes_back and known is not last:
            assert self.work.result.plans == known.result.plans
            assert self.work.ghost == (last if last.rests_on(wishes.scenario) else None)

    @rule(kind=st.sampled_from(["button", "move"]))
    def start_a_search(self, kind):
        search = Search(str(next(self.ids)), kind, self.work.controls)
        self.searches.append((search, self.work.scenario))
        self.do(actions.start_search, search)

    @precondition(lambda self: self.searches)
    @rule(rows=ROWS, which=st.sampled_from([0, -1]))
    def a_search_ends(self, rows, which):
        search, scenario = self.searches.pop(which)
        awaited = self.work.search == search
        wishes = self.wishes.answered(scenario, search.controls) if awaited else self.wishes
        finish = actions.finish_search if search.kind == "button" else actions.finish_move
        self.do(finish, search.id, solved(scenario, search.controls, rows), scenario, wishes=wishes)

    @precondition(lambda self: self.work.result and not self.work.search)
    @rule(rows=ROWS)
    def a_polish_ends(self, rows):
        before, day = self.work, self.work.solved_for
        better = [solved(day, each.controls, rows) for each in before.tried if each.rests_on(day)]
        self.do(actions.start_search, Search("polish", "polish", better[0].controls))
        self.do(actions.finish_polish, "polish", better, day)
        if not before.carried:  # what the button found stays as it is
            assert self.work.result.plans == before.result.plans

    @precondition(lambda self: self.work.setting)
    @rule(pinned=st.booleans())
    def pin_the_setting_on_show(self, pinned):
        tried, pins = self.work.setting, self.wishes.pins
        if len(pins) < MOST_PINNED:
            pins = pins | {setting_of(tried)} if pinned else pins - {setting_of(tried)}
            self.do(actions.pin, tried.number, pinned, pins=pins)

    @rule(name=st.sampled_from([None, "Winter"]))
    def open_a_study(self, name):
        self.do(actions.open_study, "sweep", name, study=name)

    @rule(floor=st.sampled_from([0, 0.8, 0.96]))
    def move_the_floor(self, floor):
        self.do(actions.set_service_floor, floor)

    @rule(days=st.sampled_from([200, 300]))
    def set_working_days(self, days):
        self.do(actions.set_working_days, days, working_days=days)

    @precondition(lambda self: self.work.result)
    @rule(limits=LIMITS)
    def set_limits(self, limits):
        self.do(actions.set_limits, limits, limits=limits)
        met = limits and choose(self.work.result, limits).best is not None
        if met or self.wishes.wants != "the edit":
            self.wishes = replace(self.wishes, wants="limits" if limits else "a point")

    @precondition(lambda self: self.work.result)
    @rule(name=st.sampled_from(STRATEGIES))
    def click_a_card(self, name):
        chosen = self.work.chosen
        self.do(actions.show, name, wants=name)
        assert self.work.chosen == chosen

    @precondition(lambda self: self.work.result)
    @rule(number=st.integers(0, 5))
    def click_a_point(self, number):
        index = number % len(self.work.result.plans)
        self.do(actions.select_plan, index, wants="a point")
        assert self.work.selected == index and self.work.shown != EDITED

    @precondition(lambda self: self.work.result)
    @rule(order=st.permutations(PLAN.routes))
    def edit_the_plan(self, order):
        routes = tuple(order)
        edited = replace(PLAN, routes=routes)
        self.do(actions.edit_plan, edited, edited_routes=routes, wants="the edit")

    @precondition(lambda self: self.work.edit)
    @rule()
    def discard_the_edit(self):
        wants = "a point" if self.wishes.wants == "the edit" else self.wishes.wants
        self.do(actions.discard_edit, edited_routes=None, wants=wants)

    @precondition(lambda self: self.past)
    @rule()
    def undo(self):
        self.go(self.history.undo(), self.past, self.future)

    @precondition(lambda self: self.future)
    @rule()
    def redo(self):
        self.go(self.history.redo(), self.future, self.past)

    def go(self, history, source, target):
        target.append((self.work, self.wishes))
        expected, self.wishes = source.pop()
        self.history = history
        assert self.work == replace(expected, **{n: getattr(self.work, n) for n in NOT_UNDONE})

    @rule()
    def restart_the_server(self):
        self.packer.write(self.history)
        self.packer = Packer(self.folder)
        restored = self.packer.read()
        assert restored == self.history
        self.history = restored

    @invariant()
    def what_the_user_set_stays(self):
        for name in ("scenario", "controls", "limits", "working_days"):
            assert getattr(self.work, name) == getattr(self.wishes, name)
        assert self.work.studies.get("sweep") == self.wishes.study
        assert {setting_of(each) for each in self.work.tried if each.pinned} == self.wishes.pins
        edited = self.work.result and self.work.result.edited
        assert (edited.routes if edited else None) == self.wishes.edited_routes

    @invariant()
    def plans_for_other_inputs_are_out_of_date(self):
        wishes = self.wishes
        stale = wishes.found_for not in (None, (wishes.scenario, wishes.controls))
        assert self.work.out_of_date == stale
        assert (self.work.result is None) == (wishes.found_for is None)

    @precondition(lambda self: self.work.result)
    @invariant()
    def the_change_is_from_another_setting_of_the_same_inputs(self):
        work = self.work
        assert work.setting.controls == work.result.controls
        if move := last_move(work):
            before, after = move
            assert after.result.plans == work.result.plans and before.rule == after.rule
            assert before.result.controls != after.result.controls and not before.earlier_inputs

    @precondition(lambda self: self.work.result)
    @invariant()
    def the_plan_on_show_is_the_one_wanted(self):
        work, wants = self.work, self.wishes.wants
        picks = pick_strategies(work.result.objectives(), work.service_floor)
        assert work.result.picks == picks
        assert (work.shown == EDITED) == (wants == "the edit")
        if wants in STRATEGIES:
            assert work.shown == wants
        if work.shown != EDITED:
            assert work.selected == (work.chosen if work.shown == CHOSEN else picks[work.shown])
        if wants == "limits" and (best := choose(work.result, work.limits).best) is not None:
            assert work.selected == best
        if work.limits_kept:
            assert choose(work.result, work.limits_kept).within[work.selected]


TestDashboard = Dashboard.TestCase
TestDashboard.settings = settings(max_examples=60, stateful_step_count=40)
