"""The search on floors that are no plain grid, and on grids written out as networks.

python -m benchmarks.floors PART... [--seeds 0 1 2]
"""

from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

from msgspec import structs

import pickwave
from benchmarks import instances
from benchmarks.commands import timed_solve
from benchmarks.comparison import Case, Run, compare, print_gaps, run_parts
from benchmarks.floor_files import write_wave
from benchmarks.search_at_scale import generated, saving
from benchmarks.table import percent_above, print_header, print_row
from pickwave_common.floor.grid import Bin, Layout
from pickwave_common.floor.network import Link, Network
from pickwave_common.floor.walkways import walkways_of


def print_published(runs: list[Run]) -> None:
    gaps = [percent_above(run.distance, run.case.instance.published["published"]) for run in runs]
    print(f"Against the published values: mean {mean(gaps):.2f}%, worst {max(gaps):.2f}%")


def oxenstierna(seeds: list[int]) -> None:
    cases = [
        Case(one, one.published["annealing"], {"trolleys": int(one.published["trolleys"])})
        for one in instances.oxenstierna()
    ]
    runs = compare(cases, seeds, 10, "Plain annealer")
    print_gaps(runs, mean_target=0, worst_target=0.3)
    print_published(runs)


def happychic(seeds: list[int]) -> None:
    cases = [Case(one, one.published["annealing"]) for one in instances.happychic()]
    runs = compare(cases, seeds, 60, "Plain annealer")
    print_gaps(runs, mean_target=-1, worst_target=0.3)
    print_published(runs)


def footwear(seeds: list[int]) -> None:
    instance = instances.footwear()
    runs = compare([Case(instance, instance.published["annealing"])], seeds, 30, "Plain annealer")
    print_gaps(runs, mean_target=0, worst_target=0)


def as_network(wave: pickwave.Wave) -> pickwave.Wave:
    """The same wave, with its grid's walkways given as points and links."""
    walkways = walkways_of(wave.layout, [bin.spot for bin in wave.bins])
    ends = zip(walkways.tails.tolist(), walkways.heads.tolist(), strict=True)
    arcs = dict(zip(ends, walkways.lengths.tolist(), strict=True))
    links = [
        Link(tail, head, length, one_way=(head, tail) not in arcs)
        for (tail, head), length in arcs.items()
        if tail < head or (head, tail) not in arcs
    ]
    network = Network(
        names=tuple(f"P{node}" for node in range(walkways.num_nodes)),
        points=tuple((x, y) for x, y in walkways.points.tolist()),
        links=tuple(links),
        start=walkways.start,
        finish=walkways.finish,
    )
    bins = [Bin.at_point(bin.name, walkways.node_of[bin.spot], bin.level) for bin in wave.bins]
    return structs.replace(wave, layout=Layout.of_network(network), bins=tuple(bins))


def both_ways(waves: dict[str, pickwave.Wave], seeds: list[int], limit: float) -> None:
    print_header("Wave", "As a grid", "As a network", "Network over grid, %")
    for name, wave in waves.items():
        grid, network = (
            mean(pickwave.solve(given, time_limit=limit, seed=seed).distance for seed in seeds)
            for given in (wave, as_network(wave))
        )
        print_row(name, grid, network, percent_above(network, grid))


def networks(seeds: list[int]) -> None:
    chosen = [
        instances.foodmart_instance("d5_ord40"),
        instances.foodmart_instance("d10_ord50", aisles=16),
        instances.foodmart_instance("d20_ord50", blocks=1),
    ]
    both_ways({instance.name: instance.read() for instance in chosen}, seeds, 30)
    print("\nTarget: the network within 0.5% of the grid")


def blocks(seeds: list[int]) -> None:
    waves = {}
    for count in (6, 10):
        with generated(100, f"--blocks={count}") as (orders, layout_flag):
            layout = layout_flag.removeprefix("--layout=")
            waves[f"100 orders, {count} blocks"] = pickwave.read_wave(orders, layout=layout)
    both_ways(waves, seeds, 10)
    print("\nTarget: the grid no longer than the network")


def scale(seeds: list[int]) -> None:
    """5,000 orders on a network of 20,000 points."""
    print_header("Seed", "Distance", "Saving %", "Solving, s", "Command, s", "Peak MB")
    with TemporaryDirectory() as folder:
        write_wave(Path(folder), 5_000, jitter=0.8)
        files = f"{folder}/orders.csv", f"--layout={folder}/layout.toml"
        for seed in seeds:
            plan, *cost = timed_solve(*files, "--time-limit=120", f"--seed={seed}")
            print_row(seed, plan.distance, saving(plan), plan.seconds, *cost)
    print("\nTarget: a plan within the limit of 120 s, in 2,048 MB")


PARTS = {
    "oxenstierna": oxenstierna,
    "happychic": happychic,
    "footwear": footwear,
    "networks": networks,
    "blocks": blocks,
    "scale": scale,
}

if __name__ == "__main__":
    run_parts(PARTS, __doc__)
