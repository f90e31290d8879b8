"""A tab's way to the working state: `work()` reads it, and `do()` changes it by an action.

The state lives in the server's store, under a key that stands in the address once there is
something to keep. Tabs with the same key share it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, ParamSpec

import streamlit as st

from coldroute.decide.pinned import Pinned
from coldroute.evaluation.pricing import Pricer
from coldroute.inputs.samples import load_sample
from coldroute.jobs import JOBS
from coldroute.model.result import Controls, Result
from coldroute.model.scenario import Scenario
from coldroute.storage import workspace
from coldroute.travel.permissions import is_shared
from coldroute.working import actions, comparing
from coldroute.working.history import Action, History
from coldroute.working.selection import counterpart
from coldroute.working.store import KEEP_DAYS, WorkStore, new_key
from coldroute.working.work import Work

PLAN_PAGE = "pages/plan_page.py"
PARAMETER = "work"
EXPIRED = (
    f"The work in this link is no longer on the server, which keeps it for {KEEP_DAYS} days after "
    "its last use. A sample is loaded instead. Whatever you saved by name is under Saved work."
)

# In Streamlit's session: the key, the state that this tab last drew, and whether it has one stored.
_KEY, _SEEN, _STORED = "work-key", "work", "work-is-stored"
_NOTICE, _PRICER = "work-notice", "work-pricer"

P = ParamSpec("P")

# A search or another tab may change the state at any moment, but one page must show one state.
_drawn: ContextVar[History | None] = ContextVar("drawn", default=None)


@lru_cache(maxsize=4)
def _store_in(folder: Path) -> WorkStore:
    return WorkStore(folder / "working")


def store() -> WorkStore:
    return _store_in(workspace.folder())


def key() -> str:
    """The secret in the address. It is also this user's name in the job queue."""
    if _KEY not in st.session_state:
        st.session_state[_KEY] = new_key()
    return st.session_state[_KEY]


def history() -> History:
    return _drawn.get() or store().get(key()) or History(_last_seen())


def work() -> Work:
    return history().work


def do(action: Action[P], /, *args: P.args, **kwargs: P.kwargs) -> None:
    """Apply one of `coldroute.working.actions` to the latest state."""
    _change(lambda latest: latest.do(action, *args, **kwargs))


def undo() -> None:
    _change(History.undo)


def redo() -> None:
    _change(History.redo)


@contextmanager
def drawing() -> Iterator[None]:
    """Around a page: take up the address's state, hold it steady, and keep the address true."""
    _follow_address()
    token = _drawn.set(history())
    try:
        st.session_state[_SEEN] = work()
        yield
    finally:
        _drawn.reset(token)


def catch_up() -> None:
    """Before a page draws anything: take in what a search has stored since `drawing` began."""
    _drawn.set(store().get(key()) or history())
    st.session_state[_SEEN] = work()


def take_notice() -> str:
    """What the user must be told about their work, once."""
    return st.session_state.pop(_NOTICE, "")


def _last_seen() -> Work:
    if _SEEN not in st.session_state:
        st.session_state[_SEEN] = Work(load_sample())
    return st.session_state[_SEEN]


def _change(change: Callable[[History], History]) -> None:
    before = history()
    after = store().change(key(), change, start=before) or before
    search = before.work.search
    if search and search != after.work.search and (job := JOBS.get(search.id)):
        JOBS.stop(job)  # nobody waits for its result any more
    if _drawn.get():
        _drawn.set(after)
    st.session_state[_SEEN], st.session_state[_STORED] = after.work, True
    _show_key()


def _follow_address() -> None:
    asked = st.query_params.get(PARAMETER)
    if asked and asked != key() and store().get(asked):
        st.session_state[_KEY], st.session_state[_STORED] = asked, True
    elif (asked and asked != key()) or "job" in st.query_params:  # older links named a search
        # The key is not reused: whoever wrote the link could then read what is done under it.
        st.session_state[_NOTICE] = EXPIRED
        st.query_params.pop(PARAMETER, None)
        st.query_params.pop("job", None)
    if st.session_state.get(_STORED):
        if store().get(key()) is None:  # it expired while this tab stayed open
            store().change(key(), lambda same: same, start=history())
        _show_key()


def _show_key() -> None:
    if st.query_params.get(PARAMETER) != key():
        st.query_params[PARAMETER] = key()


def prefer(name: str, value: object) -> None:
    do(actions.set_preference, name, value)


def remembered(
    name: str, default: Any, options: Any = None, *, held: bool = False
) -> dict[str, Any]:
    """The arguments that make a widget keep its plain value through page changes and reloads."""
    value = work().preferences.get(name, default)
    value = value if options is None or value in options else default
    return bound(name, value, partial(prefer, name), held=held)


def bound(
    key: str, value: Any, keep: Callable[[Any], None], *, held: bool = False
) -> dict[str, Any]:
    """The arguments that make a widget show `value` and hand each change to `keep`.

    The value is sent at every redraw, because a widget that is slow to load misses the first.
    That would snatch a slider or a text box from the user, so such a `held` one is sent it only
    on a change, and has it as its default.
    """
    if not held or key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    arguments = {"key": key, "on_change": lambda: keep(st.session_state[key])}
    return arguments | {"value": value} if held else arguments


def scenario() -> Scenario:
    """The loaded scenario, before the controls. A new user starts with a sample."""
    return work().scenario


def set_scenario(changed: Scenario, *, new: bool = False) -> None:
    """An edit marks the plans as out of date; a `new` day clears them and the controls."""
    if new:
        do(actions.load_scenario, changed)
    else:
        do(actions.edit_scenario, changed)


def controls() -> Controls:
    return work().controls


def set_controls(changed: Controls) -> None:
    do(actions.set_controls, changed)


def result() -> Result | None:
    return work().result


def require_result() -> Result:
    """The result; without one, the page says what to do next and ends here."""
    shown = result()
    if shown is None:
        with st.container(border=True, horizontal_alignment="center", key="empty-page"):
            st.subheader("No plans yet", icon=":material/route:", anchor=False, width="content")
            st.text("Find plans for your customers first. This page then fills in.")
            if st.button("Go to the plan", type="primary", icon=":material/arrow_forward:"):
                st.switch_page(PLAN_PAGE)
        st.stop()
    return shown


def open_result(opened: Result) -> None:
    do(actions.open_result, opened)


def pinned() -> list[Pinned]:
    return comparing.pinned(work())


def select_plan(index: int) -> None:
    """`index` counts the plans that this tab drew, which a search may have replaced since."""
    drew, latest = _last_seen().result, result()
    if drew and latest and drew.plans is not latest.plans and 0 <= index < len(drew.plans):
        index = counterpart(drew.plans[index], latest)
    do(actions.select_plan, index)


def pricer() -> Pricer:
    """The result's pricer, which remembers the routes that it has priced."""
    solved = require_result()
    known = st.session_state.get(_PRICER)
    if known is None or known[0] is not solved.plans:
        known = st.session_state[_PRICER] = solved.plans, Pricer(solved.scenario)
    return known[1]


def dark() -> bool:
    """Whether the browser shows the dark theme."""
    return st.context.theme.type == "dark"


def operator_only() -> bool:
    """Whether others can reach this dashboard, so that users may not set addresses or paths."""
    return is_shared(st.get_option("server.address") or "", st.context.headers)
