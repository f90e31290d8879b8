"""The file that the loaded day came from, or that waits to replace it."""

from dataclasses import dataclass

from coldroute.inputs.editing.draft import Draft
from coldroute.model.scenario import Scenario


@dataclass(frozen=True)
class Upload:
    """The file or the edits that are being checked."""

    draft: Draft
    seen: Scenario  # the loaded scenario when the draft last changed
    loaded: bool = True  # False while a new file still has problems
