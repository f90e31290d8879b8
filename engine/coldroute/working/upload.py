"""A file on its way into the working state, and what of the loaded work goes along with it."""

from dataclasses import dataclass, replace

from coldroute.inputs.build.kept import EVERY_PART, Kept, changed_parts
from coldroute.inputs.editing.draft import Draft
from coldroute.inputs.options import Part
from coldroute.inputs.samples import SAMPLES, load_sample
from coldroute.model.scenario import Scenario


@dataclass(frozen=True)
class Upload:
    """The file or the edits that are being checked.

    `own` has the parts of `seen` that the user described, and that are no default or sample's.
    """

    draft: Draft
    seen: Scenario  # the loaded scenario when the draft last changed
    loaded: bool = True  # False while a new file still has problems
    own: frozenset[Part] = EVERY_PART
    waiting: bool = False  # whether the draft has problems, be it a new file or an edit
    earlier: "Upload | None" = None  # what to go back to if it is then discarded
    accepted: frozenset[str] = frozenset()  # cautions accepted since it was read


def own_parts(upload: Upload | None, scenario: Scenario) -> frozenset[Part]:
    """Which parts of the loaded scenario the user has described."""
    if upload:
        unchanged = scenario is upload.seen or upload.own == EVERY_PART
        own = upload.own if unchanged else upload.own | changed_parts(upload.seen, scenario)
        # Roads are kept with the depots that they were chosen for.
        on_roads = scenario.travel.source and not _sample_behind(scenario)
        return own | {Part.DEPOTS} if on_roads else own
    sample = _sample_behind(scenario)
    return changed_parts(sample, scenario) if sample else EVERY_PART


def kept_for_new_file(scenario: Scenario, parts: frozenset[Part]) -> Kept | None:
    """Even when nothing is to be kept, the user's last day lends its places. A sample does not."""
    return Kept(scenario, parts) if parts or not _sample_behind(scenario) else None


def up_to_date(upload: Upload, scenario: Scenario) -> Draft:
    """The upload's draft, so that reading it again loses nothing that was changed meanwhile."""
    draft = upload.draft
    if upload.accepted:
        draft = draft.with_options(accepted=draft.options.accepted | upload.accepted)
    if scenario is upload.seen or draft.is_benchmark:
        return draft
    changed = changed_parts(upload.seen, scenario)
    if not draft.name:
        if not upload.waiting or upload.seen.customers != scenario.customers:
            return Draft.of_list(scenario)
        assert draft.kept
        return replace(draft, kept=Kept(scenario, draft.kept.parts | changed))
    if not changed:
        return draft
    parts = (draft.kept.parts if draft.kept else frozenset()) | changed
    answers = {part: said for part, said in draft.options.replacing.items() if part not in changed}
    options = draft.options
    if upload.loaded:  # the file's version of these was loaded, and has been changed since
        answers |= dict.fromkeys(changed, False)
        options = options.replace(depot=None) if Part.DEPOTS in changed else options
    return replace(draft, kept=Kept(scenario, parts), options=options.replace(replacing=answers))


def parts_brought(draft: Draft) -> frozenset[Part]:
    """Which parts of the draft's scenario are the user's own. A fleet makes them all so."""
    if draft.is_benchmark:
        return frozenset()
    if not draft.name or draft.reading.own_fleet:
        return EVERY_PART
    parts = draft.kept.parts if draft.kept else frozenset()
    return parts | ({Part.PRICES} if draft.reading.own_prices else set())


def _sample_behind(scenario: Scenario) -> Scenario | None:
    return next((load_sample(s.key) for s in SAMPLES if s.title == scenario.name), None)
