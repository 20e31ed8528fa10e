"""The branch-and-cut router: its time a trolley, the first checks, and the single-picker files.

Trolleys are filled in file order from a Foodmart wave. Times are CPU time on one core.
"""

import argparse
import time
from itertools import product
from statistics import mean

from benchmarks.instances import foodmart_instance, mainz
from benchmarks.table import print_header, print_row
from pickwave._pipeline.routing.stage import route
from pickwave._pipeline.steps import Clock
from pickwave._pipeline.stock.allocation import allocate
from pickwave_common.messages.routing import PickList, RouteJob
from pickwave_common.options import Options
from pickwave_workers.budget import Budget
from pickwave_workers.lengths.grid.geometry import Grid
from pickwave_workers.routing import job as route_job
from pickwave_workers.routing.grid.branch_and_cut import GridTours, branch_and_cut
from pickwave_workers.routing.grid.dp import dp_tour
from pickwave_workers.routing.grid.tour import Tour

TARGET_MS = {8: 50, 16: 300}
ROUTINGS = ("reversal", "no-reversal")
FIRST_CHECKS = {
    (2, "reversal"): 348.59,
    (2, "no-reversal"): 384.59,
    (1, "reversal"): 338.59,
    (1, "no-reversal"): 360.59,
}


def route_batches(wave, batches, options, *, keep_bins=False):
    """The routing stage alone, a job at a time."""
    steps = route(wave, allocate(wave), batches, options, Clock(1), keep_bins=keep_bins)
    results = None
    while True:
        try:
            jobs = steps.send(results)
        except StopIteration as done:
            return done.value
        results = [route_job.route(job, Budget(job.seconds)) for job in jobs]


def route_as_one(wave, **options):
    """Every order on one trolley."""
    return route_batches(wave, [list(range(len(wave.orders)))], Options(**options))[0]


def comb_tour(grid, spots, reversal):
    """Along the depot's cross-aisle, into each aisle as far as its last pick, and back."""
    tour = Tour()
    deepest = {aisle: (block, row[-1]) for (aisle, block), row in grid.offsets(spots).items()}
    entrance = grid.links.index(min(grid.links))
    tour.links[entrance] = 2
    for aisle in range(min(entrance, *deepest), max(entrance, *deepest)):
        tour.across[aisle, 0] = 2
    for aisle, (last, offset) in deepest.items():
        for block in range(last if reversal else last + 1):
            tour.through[aisle, block] = 2
        if reversal:
            tour.from_front[aisle, last] = offset
    return tour


def from_plain_start(layout, spots, reversal):
    """Branch-and-cut with no help from the dynamic programme."""
    grid = Grid(layout)
    job = RouteJob(layout=layout, reversal=reversal, lists=(PickList(tuple(spots)),))
    solution = branch_and_cut(
        grid, job, GridTours([comb_tour(grid, spots, reversal)], [()]), Budget()
    )
    return solution.length(grid), solution.proven


def from_dp_start(layout, spots, reversal):
    """As the route job runs it, but proven only if SCIP says so."""
    grid = Grid(layout)
    job = RouteJob(layout=layout, reversal=reversal, lists=(PickList(tuple(spots)),))
    start = GridTours([dp_tour(grid, spots, reversal)[0]], [()])
    solution = branch_and_cut(grid, job, start, Budget())
    return solution.length(grid), solution.proven


def filled_trolleys(wave):
    """The spots of each full trolley."""
    spots, baskets = set(), 0
    for order, draws in zip(wave.orders, allocate(wave), strict=True):
        if baskets + wave.trolley.baskets_for(order) > wave.trolley.baskets:
            yield sorted(spots)
            spots, baskets = set(), 0
        baskets += wave.trolley.baskets_for(order)
        spots |= {(wave.bins[draw.bin].aisle, wave.bins[draw.bin].y) for draw in draws}


def time_trolleys(count):
    print_header(
        "aisles", "blocks", "routing", "start", "trolleys", "mean ms", "worst ms", "proven", "= dp"
    )
    worst_mean, faults = dict.fromkeys(TARGET_MS, 0.0), 0
    for aisles, blocks in product(TARGET_MS, (1, 2)):
        waves = [foodmart_instance(f"d{d}_ord30", aisles, blocks).read() for d in (5, 10, 20)]
        waves.append(foodmart_instance("ord1000_fsd10", aisles, blocks).read())
        layout = waves[0].layout
        trolleys = [spots for wave in waves for spots in filled_trolleys(wave)][:count]
        for routing in ROUTINGS:
            reversal, grid = routing == "reversal", Grid(layout)
            exact = [dp_tour(grid, spots, reversal)[0].length(grid) for spots in trolleys]
            for start, solve in ("dp", from_dp_start), ("plain", from_plain_start):
                times, proven, equal = [], 0, 0
                for spots, expected in zip(trolleys, exact, strict=True):
                    began = time.process_time()
                    length, is_proven = solve(layout, spots, reversal)
                    times.append(1000 * (time.process_time() - began))
                    proven += is_proven
                    equal += abs(length - expected) < 1e-6
                row = len(trolleys), mean(times), max(times), proven, equal
                print_row(aisles, blocks, routing, start, *row)
                worst_mean[aisles] = max(worst_mean[aisles], mean(times))
                faults += 2 * len(trolleys) - proven - equal
    return [
        *(
            f"{aisles} aisles: slowest mean {worst_mean[aisles]:.0f} ms (target {target} ms)"
            for aisles, target in TARGET_MS.items()
        ),
        f"Routes unproven or unequal to the dp router's: {faults} (target 0)",
    ]


def first_checks():
    print_header("blocks", "routing", "published", "dp", "scip, plain start")
    met = 0
    for (blocks, routing), published in FIRST_CHECKS.items():
        wave = foodmart_instance("d5_ord5", 8, blocks).read()
        bins = [wave.bins[draw.bin] for draws in allocate(wave) for draw in draws]
        spots = [(bin.aisle, bin.y) for bin in bins]
        by_dp = route_as_one(wave, routing=routing, router="dp").distance
        by_scip, _ = from_plain_start(wave.layout, spots, routing == "reversal")
        print_row(blocks, routing, published, by_dp, by_scip)
        met += max(abs(by_dp - published), abs(by_scip - published)) < 0.005
    return [f"First checks met by both routers: {met} (target {len(FIRST_CHECKS)})"]


def single_pickers():
    print_header("file", "published", "fast bins", "scip", "proven", "seconds")
    instances, met = mainz("single-picker"), 0
    for instance in instances:
        wave, published = instance.read(), instance.published["best"]
        fast = route_as_one(wave, router="dp")
        began = time.process_time()
        best = route_as_one(wave)
        seconds = time.process_time() - began
        print_row(instance.name, published, fast.distance, best.distance, best.proven, seconds)
        met += best.proven and abs(best.distance - published) < 1e-6
    return [f"Single-picker files at their published optimum: {met} (target {len(instances)})"]


def main():
    parts = ("checks", "trolleys", "single-picker")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trolleys", type=int, default=40, help="trolleys for each row")
    parser.add_argument("--only", choices=parts, help="run one part")
    arguments = parser.parse_args()
    runs = first_checks, lambda: time_trolleys(arguments.trolleys), single_pickers
    chosen = [run for part, run in zip(parts, runs, strict=True) if arguments.only in (None, part)]
    summary = [line for run in chosen for line in run()]
    print("", *summary, sep="\n")


if __name__ == "__main__":
    main()
