"""The argument that a deck and a report make, alone and with a study."""

import io
from dataclasses import replace

import pptx
import pytest
from pptx.opc.constants import RELATIONSHIP_TYPE
from pytest import approx

from coldroute.decide.pinned import Pinned
from coldroute.edits.weighting import with_weighting
from coldroute.evaluation.pricing import Pricer
from coldroute.manual.today import price_today
from coldroute.model.cautions import with_cautions
from coldroute.model.errors import InputError
from coldroute.model.result import Controls, Original, Result
from coldroute.report import text
from coldroute.report.document import story
from coldroute.report.document.slides import Deck
from coldroute.report.document.story import Cover, write_story
from coldroute.report.exports.export import KINDS, export
from coldroute.report.exports.subject import Subject
from coldroute.report.stories import money
from coldroute.report.stories.plan import plan_story
from coldroute.report.stories.together import BOTH, together
from coldroute.report.stories.what_if import _recommended
from coldroute.studies.sweep.advice import advise
from coldroute.studies.sweep.view import View
from tests.decide.test_today import AS_ON_PAPER
from tests.exports import reading
from tests.exports.working_day import RESULT, SCENARIO
from tests.model import by_hand
from tests.studies.made_up import outcome, study_of

ORDER = [
    *(story.DECISION, story.STANDING, story.OPTIONS, story.REASONS),
    *(story.NEEDS, story.MONEY, story.RISKS, story.NEXT_STEPS),
]


def titles(deck):
    return [slide.shapes.title.text for slide in pptx.Presentation(io.BytesIO(deck)).slides]


def as_study(told, **changes):
    position = replace(told.position, source="The what-if", chooses_fleet=True, **changes)
    return replace(told, title="The study", position=position)


@pytest.fixture(scope="module")
def told(town_result):
    pins = [Pinned("Mine", town_result, 0), Pinned("=Yours", town_result, 1)]
    return plan_story(replace(Subject.of(town_result), pinned=pins))


def test_a_plan_is_one_argument_and_seed_and_version_wait_for_the_appendix():
    told = plan_story(Subject.of(RESULT))
    assert [finding.topic for finding in told.findings] == ORDER
    cover = Cover("Spring <review>", "=Acme", "May")
    deck, report = (write_story(told, suffix, cover) for suffix in (".pptx", ".html"))
    wanted = [cover.title, *(finding.title for finding in told.findings), "Appendix"]
    assert titles(deck)[:10] == wanted
    for shown in (reading.all_text(deck, ".pptx"), reading.all_text(report, ".html")):
        places = [shown.index(title) for title in wanted[:-1]]
        assert places == sorted(places) and "=Acme · May" in shown
        assert shown.index("seed") > shown.rindex("Appendix")


def test_two_stories_fit_ten_slides_and_lose_no_part_of_the_argument(told):
    both = together(told, as_study(told, fleet={}, changes_fleet=True))
    assert both.title == "The study"
    assert [f.topic for f in both.findings] == [*ORDER[:6], BOTH, *ORDER[6:]]
    assert "settle the fleet first" in " ".join(both.findings[0].lines)
    assert "Mine" in str(both.appendix[0].table.rows)


def test_the_plan_leads_when_the_study_too_keeps_todays_fleet(told):
    both = together(told, as_study(told))
    assert both.title == told.title
    assert "advises no other change" in " ".join(both.findings[0].lines)


def test_a_plan_does_not_fit_a_fleet_of_as_many_trucks_of_another_type(told):
    name, count = next(iter(told.position.fleet.items()))
    fleet = {**told.position.fleet, name: count - 1, "another": 1}
    both = together(told, as_study(told, fleet=fleet, changes_fleet=True))
    assert f"uses 1 × {name} beyond this fleet" in " ".join(both.findings[0].lines)


def test_a_study_of_other_inputs_is_labelled_and_decides_nothing(told):
    hot = told.position.days[0].replace(weather="heat-wave")
    both = together(told, as_study(told, days=[hot]))
    assert both.title == told.title
    assert "rests on other weather" in both.findings[0].lines[-1]
    assert any("(other inputs)" in getattr(part, "topic", "") for part in both.appendix)


def test_a_saving_is_split_into_routing_and_the_change_of_fleet(town_result):
    scenario = town_result.scenario
    dearer = [kind.replace(fixed_cost=kind.fixed_cost + 40) for kind in scenario.vehicle_types]
    changed = town_result.replace(
        scenario=scenario.replace(vehicle_types=dearer),
        controls=Controls(ev_share=0.5),
        original=Original(vehicle_types=scenario.vehicle_types),
    )
    subject = replace(Subject.of(changed), unchanged=lambda: town_result)
    routing = price_today(town_result).detail.cost - Subject.of(town_result).detail.cost
    assert subject.split.change.cost == approx(-40 * len(subject.plan.routes))
    said = " ".join(plan_story(subject).findings[0].lines)
    assert f"routing alone saves {text.round_money(routing * 250, 'EUR')} a year" in said
    assert "The change of fleet then costs" in said


@pytest.mark.parametrize("suffix", KINDS)
def test_every_export_carries_cautions_staleness_and_the_real_weighting(suffix):
    scenario = with_cautions(with_weighting(SCENARIO, "equal"), ["No weights were read."])
    result = RESULT.replace(scenario=scenario)
    content = export(result, suffix, notice="Out of date.", pinned=[Pinned("Plan B", result, 0)])
    shown = reading.all_text(content, suffix)
    for said in ("No weights were read.", "Out of date.", "Every customer counts equally."):
        assert said in shown
    assert ("Plan B" in shown) == (suffix in (".html", ".pptx", ".xlsx"))


def test_a_users_template_keeps_its_size_and_loses_its_slides():
    own, file = pptx.Presentation(), io.BytesIO()
    own.slides.add_slide(own.slide_layouts[0]).shapes.title.text = "Last year's secret"
    own.save(file)
    deck = export(RESULT, ".pptx", cover=Cover(template=file.getvalue()))
    assert "secret" not in reading.all_text(deck, ".pptx")
    assert max(s.left + s.width for s in reading.shapes(deck)) <= own.slide_width
    assert story.DECISION in reading.all_text(deck, ".pptx")
    with pytest.raises(InputError, match="not a PowerPoint file"):
        export(RESULT, ".pptx", cover=Cover(template=b"PK"))


def test_figures_are_set_smaller_in_a_font_that_may_be_wide():
    def largest_pt(font):
        own, file = pptx.Presentation(), io.BytesIO()
        theme = own.slide_master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
        theme.blob = theme.blob.replace(b"Calibri", font)
        own.save(file)
        deck = Deck("Title", template=file.getvalue()).render()
        return reading.shapes(deck)[0].text_frame.paragraphs[0].runs[0].font.size.pt

    assert largest_pt(b"Verdana") < 0.9 * largest_pt(b"Arial")


@pytest.mark.parametrize(
    ("amount", "shown"), [(898_583, "€0.9\u00a0m"), (59_480, "€59,000"), (12_340_000, "€12\u00a0m")]
)
def test_a_board_reads_rounded_figures(amount, shown):
    assert text.round_money(amount, "EUR") == shown


@pytest.mark.parametrize(("half_kg", "wanted"), [(100, 1), (299, 0)])
def test_at_the_same_cost_a_what_if_moves_only_for_clearly_less_co2(half_kg, wanted):
    outcomes = [outcome(0, 1000, 300), outcome(2, 998, half_kg), outcome(4, 1200, 99.5)]
    view = View(study_of(["ev-share=0,0.5,1"], outcomes))
    points = view.study.points
    assert _recommended(view, advise(view), points[0]) is points[wanted]


def findings_of(result):
    return {finding.topic: finding for finding in plan_story(Subject.of(result)).findings}


def test_one_plan_and_one_driver_are_not_spoken_of_as_many():
    findings = findings_of(RESULT)
    assert findings[story.REASONS].note == "The search found one plan that no other beats."
    assert any(line.endswith(". A break is planned.") for line in findings[story.NEEDS].lines)


def test_a_plan_is_not_called_best_on_cost_beside_a_cheaper_one_below_the_floor():
    good = replace(RESULT.plans[0], satisfaction=0.95)
    cheap = replace(good, cost=good.cost - 50, satisfaction=0.1)
    findings = findings_of(RESULT.replace(plans=[good, cheap], service_floor=0.8))
    assert findings[story.OPTIONS].title == "Every strategy picks the same plan"


def test_a_deck_that_keeps_todays_plan_asks_for_no_trial_of_new_routes():
    day = by_hand.SCENARIO.replace(customers=by_hand.SCENARIO.customers[:2], today=[AS_ON_PAPER])
    findings = findings_of(
        Result(scenario=day, plans=[Pricer(day).plan([by_hand.DIESEL_ROUTE]).as_plan()])
    )
    assert findings[story.DECISION].title.startswith("Keep today's plan")
    assert findings[story.NEXT_STEPS].title.startswith("Keep today's routes")
    assert "trial" not in str(findings[story.NEXT_STEPS].table.rows)


@pytest.mark.parametrize(("sign", "way"), [(1, "rise"), (-1, "fall")])
def test_the_part_that_drives_a_total_is_not_called_the_largest_change(sign, way):
    old = dict.fromkeys(("Cooling", "Spoilage", "Driving"), 500)
    new = {part: 500 + sign * more for part, more in zip(old, (70, 60, -100), strict=True)}
    assert money.cause_line(new, old) == f"The largest {way} is in cooling."
