"""One plan from each setting tried, picked as the plan on show was, to set side by side."""

from collections.abc import Sequence

from coldroute.decide.limits import choose
from coldroute.decide.pinned import Pinned
from coldroute.working.selection import at_floor
from coldroute.working.tried import Tried
from coldroute.working.work import DEFAULT_STRATEGY, Work


def answers(work: Work, settings: Sequence[Tried]) -> list[Pinned]:
    """A plan that was picked or edited by hand has no match elsewhere, so balanced stands in."""
    return [_answer(work, each) for each in settings]


def pinned(work: Work) -> list[Pinned]:
    return answers(work, [each for each in work.tried if each.pinned])


def compared(work: Work) -> list[Pinned]:
    """The pinned settings; a lone pin against the one on show; with no pin, all that were tried."""
    settings = [each for each in work.tried if each.pinned]
    if len(settings) == 1 and work.setting and not work.setting.pinned:
        settings.append(work.setting)
    return answers(work, settings if len(settings) > 1 else work.tried)


def last_move(work: Work) -> tuple[Pinned, Pinned] | None:
    """The answers before and after the last move of a control, picked by one rule."""
    if work.ghost is None or work.setting is None:
        return None
    before, after = answers(work, (work.ghost, work.setting))
    if before.rule != after.rule:  # the limits are out of reach on one side
        before, after = (_answer(work, t, limited=False) for t in (work.ghost, work.setting))
    return before, after


def _answer(work: Work, tried: Tried, limited: bool = True) -> Pinned:
    on_show = work.result if tried is work.setting else None
    result = on_show or at_floor(tried.result, work.service_floor)
    rule = DEFAULT_STRATEGY if work.by_limits else work.strategy or DEFAULT_STRATEGY
    plan = result.picks[rule]
    if limited and work.by_limits and work.limits:
        best = choose(result, work.limits).best
        plan, rule = (plan, rule) if best is None else (best, "limits")
    return Pinned(tried.name, result, plan, rule, not tried.rests_on(work.solved_for))
