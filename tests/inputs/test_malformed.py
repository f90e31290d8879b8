"""The readers answer with a scenario or a named error, and what they accept can be solved.

CI runs these again with NUMBA_BOUNDSCHECK=1, where a kernel that strays from an array raises.
"""

import pytest
from hypothesis import given, settings

from coldroute.evaluation.pricing import Pricer
from coldroute.inputs.options import Fix
from coldroute.model.errors import InputError
from coldroute.model.result import Controls
from coldroute.search.settings import Settings
from coldroute.solver import solve
from coldroute.storage.files import from_json, to_json
from tests.inputs import fuzzing, malformed
from tests.inputs.reading import DEPOT, read


def accepted(content, **options):
    is_table = content.startswith(b"Id")
    try:
        reading = read(content, depot=DEPOT if is_table else None, **options)
    except InputError as error:
        assert str(error)
        return None
    assert bool(reading.findings.problems) == (reading.scenario is None)
    return reading.scenario


@settings(max_examples=250)
@given(malformed.FILES)
def test_a_reader_gives_a_scenario_or_a_named_error(content):
    if scenario := accepted(content):
        assert from_json(to_json(scenario)) == scenario


@settings(max_examples=200)
@given(malformed.FILES)
def test_whatever_is_accepted_is_solved_within_the_rules(content):
    if scenario := accepted(content, fixes={Fix.SKIP}):
        result = solve(scenario, Controls(), Settings(generations=1, threads=1))
        pricer = Pricer(scenario)
        assert not any(pricer.plan(plan.routes, plan.unserved).faults for plan in result.plans)
        assert from_json(to_json(result)).plans == result.plans


@pytest.mark.parametrize("reader", fuzzing.READERS)
def test_random_input_is_read_or_refused_by_name(reader):
    fuzzing.fuzz(reader, examples=60)
