"""Figures as people type them."""

import pytest

from coldroute.model.errors import InputError
from pages.common.number_box import typed_number, typed_whole

ANY = (-1e9, 1e9)


@pytest.mark.parametrize(
    ("typed", "present", "figure"),
    [
        ("0,25", 0.2, 0.25),
        (",5", 200, 0.5),
        ("0,250", 200, 0.25),
        ("1.200,5", 1, 1200.5),
        ("1 350", 1, 1350),
        ("1,350", 1100, 1350),
        ("1.350", 1100, 1350),
        ("1,799", 1.8, 1.799),
        ("1.799", None, 1.799),
        ("-3,125", 5, -3.125),
    ],
)
def test_either_decimal_mark_is_taken(typed, present, figure):
    assert typed_number(typed, present, ANY) == figure


def test_the_limits_settle_a_figure_that_reads_two_ways():
    assert typed_number("52,091", None, (-90, 90)) == 52.091


@pytest.mark.parametrize(
    ("typed", "told"),
    [("", "empty"), ("nan", "not a number"), ("1,2,3", "not a number"), ("-1", "at least 0")],
)
def test_a_bad_figure_is_explained(typed, told):
    with pytest.raises(InputError, match=told):
        typed_number(typed, 1, (0, 10))


@pytest.mark.parametrize(
    ("typed", "count"), [("25", 25), ("2,0", 2), ("1,000", 1000), ("1.000", 1000)]
)
def test_a_whole_number_may_have_either_mark(typed, count):
    assert typed_whole(typed, (1, 3600)) == count


@pytest.mark.parametrize(("typed", "told"), [("2,5", "whole number"), ("5,000", "at most 3,600")])
def test_a_comma_in_a_whole_number_is_never_dropped(typed, told):
    with pytest.raises(InputError, match=told):
        typed_whole(typed, (1, 3600))
