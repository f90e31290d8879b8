"""What a reader had to guess or leave out that changes the answer, until the user settles it.

Cautions are kept among a scenario's assumptions, so they go wherever it is saved or copied, and
a file that has some stays readable as format 1.
"""

from collections.abc import Iterable

from coldroute.model.scenario import Scenario

_MARK = "To check: "


def cautions_of(scenario: Scenario) -> list[str]:
    return [text.removeprefix(_MARK) for text in scenario.assumptions if text.startswith(_MARK)]


def plain_assumptions(scenario: Scenario) -> list[str]:
    """The assumptions that are not cautions."""
    return [text for text in scenario.assumptions if not text.startswith(_MARK)]


def with_cautions(scenario: Scenario, cautions: Iterable[str]) -> Scenario:
    """The scenario with these cautions in place of those it had."""
    texts = (*plain_assumptions(scenario), *(_MARK + text for text in dict.fromkeys(cautions)))
    return scenario.model_copy(update={"assumptions": texts})
