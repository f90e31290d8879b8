"""The readers under many random inputs, and on workbooks that describe far more than they hold."""

import resource
import subprocess
from pathlib import Path

import pytest
from hypothesis import settings

from tests.inputs import fuzzing

SHARED = Path(__file__).resolve().parents[3] / "shared"
EXAMPLES = {"cells": 6000, "tables": 1200, "workbooks": 800, "instances": 1500}

settings.register_profile("repeatable", derandomize=True, database=None)
settings.load_profile("repeatable")


@pytest.mark.parametrize("reader", fuzzing.READERS)
def test_random_input_is_read_or_refused_by_name(reader):
    fuzzing.fuzz(reader, EXAMPLES[reader])


@pytest.mark.parametrize("name", ["stray.ods", "stray-sheets.xlsx"])
def test_stray_cells_cost_no_memory(name, tmp_path):
    words = [
        "import",
        SHARED / "awkward" / name,
        "--depot",
        "52.08,5.05",
        "--out",
        tmp_path / "day",
    ]
    ended = subprocess.run(
        ["coldroute", *words],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2 * 1024**3,) * 2),
    )
    assert ended.returncode == 0 or "cells" in ended.stderr, ended.stderr
    assert "Traceback" not in ended.stderr
