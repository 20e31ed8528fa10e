"""A night shift from the command line, with its files."""

import csv
import json

from tests.readers.samples import EXPORTS
from tests.support import run_cli

ORDERS = "order,sku,quantity,bin,due,baskets\n"
NIGHT = "1,a,1,A-01-1,23:30,4\n2,b,1,A-02-1,00:30,4\n3,c,1,A-03-1,23:21,4\n"


def test_a_shift_is_planned_checked_and_replanned(tmp_path):
    orders, pickers, out = (tmp_path / name for name in ("orders.csv", "pickers.csv", "out"))
    orders.write_text(ORDERS + NIGHT)
    pickers.write_text("picker,start,end\n=<Ann>,22:00,06:00\n")
    files = orders, "--layout", EXPORTS / "layout.toml"
    shift = "--pickers", pickers, "--setup-time=300", "--method=fifo", "--router=dp"

    solved = run_cli("solve", *files, *shift, "--start=23:20", "--out", out)
    assert "Late: order 3, by " in solved.stdout
    assert run_cli("check", out / "plan.json", *files).returncode == 0
    with (out / "picklists.csv").open(encoding="utf-8-sig") as file:
        first = next(csv.DictReader(file))
    assert (first["order"], first["picker"], first["start"]) == ("1", "'=<Ann>", "23:20")
    report = (out / "report.html").read_text()
    assert 'class="timeline"' in report
    assert "<Ann>" not in report

    # The started order has gone, and with it the only mention of its bin.
    orders.write_text(ORDERS + NIGHT.replace("1,a,1,A-01-1", "4,d,1,A-04-1"))
    replan = "--replan", out / "plan.json", "--started=1"
    again = run_cli("solve", *files, *shift, *replan, "--out", out)
    assert "Changed on started trolley 1: order 1: it is no longer" in again.stdout
    assert "Lists to print again: 3-4" in again.stdout
    assert json.loads((out / "plan.json").read_text())["rules"]["start"] == "23:20"
    assert "Trolley 1" in (out / "report.html").read_text()
