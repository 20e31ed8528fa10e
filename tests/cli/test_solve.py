import json
import os
import pty
import signal
import subprocess
import sys

import psutil
import pytest

from benchmarks.instances import ecommerce
from tests.support import PICKWAVE, ROOT, run_cli

EXPORTS = ROOT / "tests/readers/exports"
PLAIN = [EXPORTS / "plain.csv", "--layout", EXPORTS / "layout.toml"]
GROCERY = [ROOT / "examples/grocery/orders.csv", "--layout", ROOT / "examples/grocery/layout.toml"]


def solved(*arguments):
    run = run_cli("solve", *arguments, "--json")
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


@pytest.mark.parametrize(
    "name", ["plain.csv", "dynamics.txt", "erpnext.csv", "odoo.csv", "sap.csv", "shopify.csv"]
)
def test_every_export_gives_the_optimum_found_by_enumeration(name):
    stock = ["--stock", EXPORTS / "shopify-stock.csv"] if name == "shopify.csv" else []
    assert solved(EXPORTS / name, *PLAIN[1:], *stock)["distance"] == pytest.approx(226.79)


def test_routing_without_reversal_gives_its_own_optimum():
    assert solved(*PLAIN, "--routing", "no-reversal")["distance"] == pytest.approx(246.5)


def test_a_web_shop_export_solves_as_it_stands(data):
    plan = solved(*ecommerce().arguments(), "--time-limit", 2)
    assert sum(len(trolley["orders"]) for trolley in plan["trolleys"]) == 3584
    assert plan["distance"] < plan["baseline"]["distance"]


def test_a_written_plan_passes_check_until_it_is_tampered_with(tmp_path):
    run = run_cli("solve", *PLAIN, "--out", tmp_path)
    assert "Saving" in run.stdout
    assert run_cli("check", tmp_path / "plan.json", *PLAIN).returncode == 0

    plan = json.loads((tmp_path / "plan.json").read_text())
    plan["trolleys"][0]["picks"].pop()
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    run = run_cli("check", tmp_path / "plan.json", *PLAIN)
    assert (run.returncode, "not a sound plan" in run.stderr) == (2, True)


def test_a_plan_of_format_1_still_opens_and_checks():
    run = run_cli("check", ROOT / "tests/compatibility/plan-format-1.json", *PLAIN)
    assert run.returncode == 0, run.stderr


@pytest.mark.parametrize(
    ("text", "cause"),
    [('{"format": 1, "sta', "not a Pickwave plan"), ('{"format": 9}', "format 9")],
)
def test_an_unreadable_plan_is_named(tmp_path, text, cause):
    (tmp_path / "plan.json").write_text(text)
    run = run_cli("check", tmp_path / "plan.json", *PLAIN)
    assert run.returncode == 2
    assert "plan.json" in run.stderr and cause in run.stderr


def test_an_empty_wave_gives_an_empty_plan(tmp_path):
    (tmp_path / "none.csv").write_text("order,sku,quantity,bin\n")
    plan = solved(tmp_path / "none.csv", *PLAIN[1:], "--out", tmp_path / "out")
    assert (plan["trolleys"], plan["distance"]) == ([], 0)


@pytest.mark.parametrize(
    ("lines", "flags", "code", "message"),
    [
        ("1,a,1,Z-01-1", [], 2, "line 2"),
        ("1,a,41,A-01-1", [], 3, "line 2"),
        ("1,a,40,A-01-1\n2,a,1,A-01-1", ["--trolleys", 1], 3, "too few trolleys"),
        ("1,a,30,A-01-1\n2,a,30,A-01-1\n3,a,20,A-01-1", ["--trolleys", 2], 3, "at least 3"),
        ("1,a,1,A-01-1\n2,a,1,Z-01-1", ["--skip-bad-orders"], 5, "Left out: order 2"),
        ("1,a,1,A-01-1", ["--time-limit", "nan"], 2, "--time-limit"),
        ("1,a,1,A-01-1", ["--max-spread", 1], 2, "needs --balance"),
    ],
)
def test_trouble_gets_its_exit_code_and_a_message(tmp_path, lines, flags, code, message):
    (tmp_path / "orders.csv").write_text(f"order,sku,quantity,bin\n{lines}\n")
    run = run_cli("solve", tmp_path / "orders.csv", *PLAIN[1:], *flags, "--json")
    assert run.returncode == code
    assert message in run.stderr and "Traceback" not in run.stderr


@pytest.mark.parametrize("method", ["search", "mip", "exact"])
def test_ctrl_c_on_a_terminal_ends_with_a_plan_and_leaves_no_process(method):
    screen, terminal = pty.openpty()
    command = [*PICKWAVE, "solve", *GROCERY, "--method", method, "--time-limit", "900", "--json"]
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "120"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=environment) as run:
        os.close(terminal)
        try:
            shown = b""
            while b"Batching" not in shown:
                shown += os.read(screen, 4096)
            children = psutil.Process(run.pid).children(recursive=True)
            run.send_signal(signal.SIGINT)
            plan = json.loads(run.communicate(timeout=60)[0])
        finally:
            run.kill()
            os.close(screen)
    assert run.returncode == 0
    assert sum(len(trolley["orders"]) for trolley in plan["trolleys"]) == 60
    assert any("Interrupted" in note for note in plan["notes"])
    assert not any(child.is_running() for child in children)


def test_help_loads_no_solver():
    command = [sys.executable, "-X", "importtime", "-m", "pickwave", "--help"]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "click" in loaded and not loaded & {"numpy", "numba", "pyscipopt", "celery", "redis"}


def test_solving_works_with_nowhere_to_cache(tmp_path):
    (tmp_path / "a-file").touch()
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "a-file/cache")}
    run = run_cli("solve", *PLAIN, "--method", "fifo", env=environment)
    assert run.returncode == 0
    assert "Compiling" in run.stderr


def test_a_closed_pipe_does_not_lose_the_files(tmp_path):
    command = [*PICKWAVE, "solve", *PLAIN, "--json", "--out", tmp_path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        process.stdout.close()
    assert process.returncode == 0
    assert (tmp_path / "plan.json").exists()


def test_a_flag_of_another_method_is_refused_by_name():
    run = run_cli("solve", *PLAIN, "--tau", 2)
    assert (run.returncode, run.stderr) == (2, "Error: --tau needs --method pio, not search\n")


def test_the_summary_shows_the_longest_tour_and_the_spread():
    limits = ["--max-tour-time", 900, "--balance", "baskets", "--json"]
    run = run_cli("solve", *PLAIN, *limits)
    routes = json.loads(run.stdout)["trolleys"]
    baskets = [route["baskets"] for route in routes]
    assert f"Longest   {max(route['tour_time'] for route in routes):.1f} s" in run.stderr
    assert f"Spread    {max(baskets) - min(baskets)} (baskets)" in run.stderr
