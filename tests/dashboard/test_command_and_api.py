"""`coldroute solve`, the launcher's checks, and the public API."""

import signal
import socket
import subprocess
import sys

import pytest

import coldroute
from coldroute import solver
from coldroute.cli import app_command


@pytest.fixture
def day(town, tmp_path):
    coldroute.save(town, tmp_path / "day.json")
    return tmp_path / "day.json"


@pytest.fixture
def busy_port():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        yield taken.getsockname()[1]


def test_the_command_and_the_api_give_the_same_plans(run_cli, day, tmp_path):
    out = tmp_path / "new" / "result.json"
    flags = ("--generations", 2, "--threads", 1, "--seed", 7, "--ev-share", 0)
    ran = run_cli("solve", day, *flags, "--out", out)
    assert ran.code == 0 and "Searching" in ran.err and "Searching" not in ran.out
    written = coldroute.load_result(out)
    solved = coldroute.solve(coldroute.load(day), generations=2, threads=1, seed=7, ev_share=0)
    assert written.plans == solved.plans and written.controls.ev_share == 0
    assert f"{coldroute.pick(written, 'green-first').cost:,.2f}" in ran.out


def test_starting_from_a_result_is_never_worse(run_cli, day, town_result, tmp_path):
    before, after = tmp_path / "before.json", tmp_path / "after.json"
    coldroute.save(town_result, before)
    run_cli("solve", day, "--generations", 1, "--seed", 9, "--start-from", before, "--out", after)
    losses = coldroute.load_result(after).objectives() * (1, -1, 1)
    for old in town_result.objectives() * (1, -1, 1):
        assert (losses <= old + 1e-6).all(axis=1).any()


def test_ctrl_c_writes_the_plans_found_so_far(run_cli, day, tmp_path, monkeypatch):
    real_solve, handler = solver.solve, signal.getsignal(signal.SIGINT)

    def interrupted(*arguments, on_progress, **options):
        def report(progress):
            on_progress(progress)
            if progress.phase == "searching" and not options["should_stop"]():
                signal.raise_signal(signal.SIGINT)

        return real_solve(*arguments, on_progress=report, **options)

    monkeypatch.setattr(solver, "solve", interrupted)
    ran = run_cli("solve", day, "--generations", 2000, "--threads", 1, "--out", tmp_path / "r.json")
    result = coldroute.load_result(tmp_path / "r.json")
    assert ran.code == 0 and "stopped early" in ran.out
    assert result.run.generations < 2000 and result.plans[0].routes
    assert signal.getsignal(signal.SIGINT) is handler


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (("--seconds", 1, "--generations", 1), "not both"),
        (("--seconds", 0), "seconds"),
        (("--seconds", "nan"), "seconds"),
        (("--threads", 0), "threads"),
        (("--only", "speed"), "only"),
        (("--algorithm", "magic"), "magic"),
        (("--service-floor", 80), "service_floor"),
        (("--start-from", "day.json"), "no plans"),
        (("--out", "."), "is a folder"),
        (("--out", "day.json"), "is the input file"),
        (("--out", "day.json/result.json"), "Cannot write"),
    ],
)
def test_bad_flags_exit_2_with_the_cause(run_cli, day, monkeypatch, flags, cause):
    monkeypatch.chdir(day.parent)
    content = day.read_bytes()
    ran = run_cli("solve", day, "--out", "result.json", *flags)
    assert (ran.code, ran.out) == (2, "") and cause in ran.err
    assert day.read_bytes() == content and not (day.parent / "result.json").exists()


def test_a_port_in_use_is_named(run_cli, busy_port):
    ran = run_cli("--port", busy_port, "--no-browser")
    assert ran.code == 2 and f"Port {busy_port} is in use" in ran.err and "--port" in ran.err


def test_with_no_port_given_the_next_free_one_is_taken(monkeypatch, busy_port):
    with socket.create_server(("127.0.0.1", 0)) as freed:
        free = freed.getsockname()[1]
    monkeypatch.setattr(app_command, "DEFAULT_PORTS", (busy_port, free))
    assert app_command.free_port("127.0.0.1", None) == free


def test_the_server_defaults_to_loopback_and_no_usage_statistics(run_cli, monkeypatch):
    from streamlit import net_util

    started = []
    for lookup in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, lookup, lambda: "looked up")
    monkeypatch.setattr("streamlit.web.cli.main", lambda words, **_: started.extend(words))
    monkeypatch.setattr(app_command, "_is_free", lambda *_: True)
    monkeypatch.setattr(app_command, "_announce", lambda *_: None)
    monkeypatch.setattr(sys, "path", list(sys.path))
    assert run_cli().code == 0
    assert {"--server.address=127.0.0.1", "--browser.gatherUsageStats=false"} <= set(started)
    assert net_util.get_external_ip() is net_util.get_internal_ip() is None


def test_pick_follows_the_floor(town_result):
    plans = town_result.plans
    assert coldroute.pick(town_result) is plans[town_result.picks["balanced"]]
    assert coldroute.pick(town_result, "cost-first", service_floor=0).cost == min(
        plan.cost for plan in plans
    )


def test_api_mistakes_are_named(town, town_result, tmp_path):
    for mistake, cause in (
        (lambda: coldroute.pick(town_result, "cheapest"), "cost-first, balanced"),
        (lambda: coldroute.pick(town_result, service_floor=95), "from 0 to 1"),
        (lambda: coldroute.solve("day.csv"), "coldroute.load"),
        (lambda: coldroute.solve(town, ev_share=50), "ev_share"),
        (lambda: coldroute.save(town_result.plans[0], tmp_path / "p.json"), "whole result"),
        (lambda: coldroute.load(tmp_path / "missing.csv"), "missing.csv"),
    ):
        with pytest.raises(coldroute.InputError, match=cause):
            mistake()


def test_every_public_name_exists_and_loads_nothing_heavy():
    code = (
        "import sys; from coldroute import *; "
        "print(sorted({'numba', 'plotly', 'streamlit'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
