"""`coldroute invest`, and the case as a deck, a report and a workbook."""

import io

import pytest
from pptx import Presentation

import coldroute
from coldroute.report.fleet_case.export import export_case, subject_of
from tests.fleet_case.periods import on_paper


@pytest.fixture
def invest(run_cli, tmp_path):
    coldroute.save(on_paper(), tmp_path / "period.json")
    words = ("invest", tmp_path / "period.json", "--generations", 1, "--out", tmp_path / "case")
    return lambda *more: run_cli(*words, *more)


def test_the_command_writes_the_case_and_chooses_again_under_other_prices(invest, tmp_path):
    ended = invest()
    assert ended.code == 0, ended.err
    assert "Sell 1 diesel truck and buy 1 electric truck: it saves €9,900 a year" in ended.out
    assert "Warning: This rests on a single day" in ended.out
    assert "Keep today's fleet" in invest("--set", "trucks.new.value=260000").out
    assert coldroute.load_case(tmp_path / "case").period.trucks["new"].value == 260_000


@pytest.mark.parametrize(
    "words",
    [("--zone", "1,2"), ("--set", "rate"), ("--set", "discount_rate=7"), ("--offer", "x=bus:coal")],
)
def test_a_bad_flag_is_refused_before_any_search(invest, tmp_path, words):
    ended = invest(*words)
    assert (ended.code, ended.err[:6]) == (2, "Error:")
    assert not (tmp_path / "case").exists()


def test_the_deck_leads_with_the_decision_and_its_money(paper_case):
    deck = Presentation(io.BytesIO(export_case(subject_of(paper_case), ".pptx")))
    slides = [
        " ".join(shape.text_frame.text for shape in slide.shapes if shape.has_text_frame)
        for slide in deck.slides
    ]
    for said in ("Sell 1 diesel truck", "€49,000", "3.2 years", "€52,800", "a single day"):
        assert said in slides[1]
    assert any("break even at 53% above their price: €153,000" in slide for slide in slides)


def test_the_report_keeps_users_text_as_text(paper_case):
    named = paper_case.replace(period=paper_case.period.replace(name="<img src=x>"))
    report = export_case(subject_of(named), ".html").decode()
    assert "AB-123" in report
    assert "<img src=x>" not in report
