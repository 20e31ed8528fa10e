"""The time that `--out` takes for a large plan: `python -m benchmarks.reports [--trolleys N]`."""

import argparse
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from msgspec.structs import replace

import pickwave
from benchmarks.table import print_header, print_row
from pickwave._synthetic import Recipe, wave_files
from pickwave_common.wave import Line, Trolley

ORDERS_A_TROLLEY = 8


def labelled_wave(num_trolleys: int, folder: Path) -> pickwave.Wave:
    """A generated grocery wave in which every line has a name, a unit and a lot."""
    for name, text in wave_files(Recipe(orders=num_trolleys * ORDERS_A_TROLLEY)).items():
        (folder / name).write_text(text)
    wave = pickwave.read_wave(folder / "orders.csv", layout=folder / "layout.toml")

    def labelled(line: Line) -> Line:
        return replace(line, name=f"Best {line.sku.lower()}", unit="pc", lot=f"L{line.bin}")

    orders = (replace(order, lines=tuple(map(labelled, order.lines))) for order in wave.orders)
    return replace(wave, orders=tuple(orders), trolley=Trolley(baskets=ORDERS_A_TROLLEY))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trolleys", type=int, default=7000)
    with TemporaryDirectory() as name:
        folder = Path(name)
        wave = labelled_wave(parser.parse_args().trolleys, folder)
        plan = pickwave.solve(wave, method="fifo", router="dp")
        started, cpu_started = time.monotonic(), time.process_time()
        pickwave.write_plan(plan, wave, folder / "out")
        seconds, cpu_seconds = time.monotonic() - started, time.process_time() - cpu_started
        megabytes = (folder / "out" / "report.html").stat().st_size / 1e6
    num_picks = sum(len(route.picks) for route in plan.trolleys)
    print_header("Trolleys", "Picks", "Seconds", "CPU seconds", "Report MB")
    print_row(len(plan.trolleys), num_picks, seconds, cpu_seconds, megabytes)


if __name__ == "__main__":
    main()
