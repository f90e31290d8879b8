"""What is said about the plan on show: one sentence, and the facts that qualify it."""

from coldroute.decide.matrix import EDITED
from coldroute.edits.controls import largest_payload_kg
from coldroute.edits.ev_share import describe_replacements
from coldroute.report import text
from coldroute.report.sentences import decision_text
from coldroute.report.sentences.what_if_text import move_sentence, split_sentence
from coldroute.studies.savings import can_split, split_saving
from coldroute.working.comparing import last_move
from pages.common.session import decision, state


def recommendation() -> str:
    work, result = state.work(), state.require_result()
    if work.shown == EDITED:
        return decision_text.edited_sentence(result, decision.shown_detail())
    return decision_text.recommendation(result, work.selected, work.shown)


def latest_news() -> str:
    """What the last move of a control did, or the recommendation if there was none."""
    move = last_move(state.work())
    return move_sentence(*move) if move else recommendation()


def qualifiers() -> str:
    """Which trucks the share replaced, and how much of the saving is better routing."""
    work, result = state.work(), state.require_result()
    assert work.solved_for
    replaced = describe_replacements(work.solved_for, result.controls.ev_share)
    asked_kg, payload_kg = result.controls.capacity_kg, largest_payload_kg(result.scenario)
    if replaced and asked_kg:
        replaced += " Those payloads are before the change of capacity"
        differs = round(payload_kg) != round(asked_kg)
        replaced += f", which gives at most {text.kg(payload_kg)}." if differs else "."
    return f"{replaced} {saving_split()}".strip()


def saving_split() -> str:
    work, result = state.work(), state.require_result()
    if not can_split(result):
        return ""
    if work.unchanged is None:
        return "Any saving against today mixes better routing with the change of fleet or windows."
    split = split_saving(result, decision.shown_detail(), work.strategy, work.unchanged)
    return split_sentence(split, result.scenario.currency) if split else ""
