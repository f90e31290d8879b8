"""Failures that a user can put right."""

from pydantic import ValidationError

MOST_FAULTS_SHOWN = 12


class ColdRouteError(Exception):
    """A failure whose message names the cause and the remedy, to be shown without a traceback."""


class InputError(ColdRouteError, ValueError):
    """A file, setting or argument that cannot be used as it is."""


class SearchError(ColdRouteError):
    """The search gave a plan that fails its checks."""

    def __str__(self) -> str:
        return f"{self.args[0]} This is a fault in ColdRoute: report it, and try another seed."


def describe_invalid(error: ValidationError) -> str:
    """One line per refused field, such as ``customers[3].demand_kg: ...``."""
    lines = []
    for fault in error.errors(include_url=False)[:MOST_FAULTS_SHOWN]:
        path = "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in fault["loc"])
        if fault["type"] in ("extra_forbidden", "unexpected_keyword_argument"):
            cause = "is not a known field; correct its spelling or remove it"
        elif fault["type"] == "missing":
            cause = "is required; add it"
        elif fault["type"] == "value_error":
            cause = fault["msg"].removeprefix("Value error, ")
        else:
            cause = fault["msg"].replace("Input should", "must")
            if isinstance(fault["input"], str | int | float):
                cause += f", not {fault['input']!r:.40}"
        lines.append(f"{path.lstrip('.')}: {cause}" if path else cause)
    if error.error_count() > MOST_FAULTS_SHOWN:
        lines.append(f"... and {error.error_count() - MOST_FAULTS_SHOWN} more")
    return "\n".join(lines)
