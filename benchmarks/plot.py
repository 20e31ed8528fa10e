"""Draw distance against time for four methods, into docs/distance-against-time.svg."""

from pathlib import Path

from matplotlib import pyplot

import pickwave
from benchmarks.instances import foodmart_instance
from benchmarks.table import print_header, print_row

LIMITS = {"fifo": [None], "savings": [None], "pio": [3, 15], "search": [0.1, 0.3, 1, 3, 10]}


def main() -> None:
    wave = foodmart_instance("d10_ord75").read()
    pickwave.solve(wave, router="dp", time_limit=0.1)  # loads the kernels
    figure, axes = pyplot.subplots(figsize=(6.4, 3.6), layout="constrained")
    print_header("Method", "Limit", "Seconds", "Distance")
    for method, limits in LIMITS.items():
        plans = [pickwave.solve(wave, method=method, router="dp", time_limit=t) for t in limits]
        for limit, plan in zip(limits, plans, strict=True):
            print_row(method, limit, plan.seconds, plan.distance)
        axes.plot([p.seconds for p in plans], [p.distance for p in plans], "o-", label=method)
    axes.set(xscale="log", xlabel="Seconds", ylabel="Distance (m)")
    axes.set_title("Foodmart, 75 orders (d10), 8 aisles, two blocks, reversal")
    axes.grid(alpha=0.3)
    axes.legend()
    pyplot.rcParams["svg.fonttype"] = "none"
    figure.savefig(Path(__file__).parents[1] / "docs/distance-against-time.svg")


if __name__ == "__main__":
    main()
