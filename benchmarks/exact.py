"""The exact method: published optima proven again, and gaps on the paper's larger cases.

Times are wall clock for the whole solve, with the kernels loaded beforehand. Every run is held
against the published figure, and the command fails if any contradicts it. A row is printed
as each case ends. `--parts larger` runs only the paper's 96 larger cases.
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import NamedTuple

import pickwave
from benchmarks.instances import Instance, foodmart, mainz
from benchmarks.table import print_header, print_row
from pickwave_workers.batching.exact.job import load_kernels
from pickwave_workers.jobs import warm_up

LIMITS = {"optima": 60, "mainz": 120, "larger": 60, "rest": 60}
MAINZ_ORDERS, MAINZ_TARGET = 60, 12
LARGER_TARGET = 88
ROUNDING = 0.06
"""The paper's figures have one decimal."""


class Case(NamedTuple):
    """`published` is the shortest published plan, and `proven` says that it is the optimum."""

    instance: Instance
    routing: str
    published: float
    proven: bool
    rounding: float


class Run(NamedTuple):
    case: Case
    distance: float
    bound: float
    optimal: bool
    seconds: float

    @property
    def gap(self):
        return 100 * (1 - self.bound / self.distance)

    @property
    def contradicts(self):
        """A bound above a published plan, or a plan below a published optimum."""
        case = self.case
        too_short = case.proven and self.distance < case.published - case.rounding
        return too_short or self.bound > case.published + case.rounding


def foodmart_case(instance, routing):
    figures, name = instance.published, routing.replace("-", "_")
    if routing == "reversal" and "wahlen_reversal_optimum" in figures:
        return Case(instance, routing, figures["wahlen_reversal_optimum"], True, 0.006)
    return Case(
        instance, routing, figures[f"best_{name}"], paper_proved(instance, routing), ROUNDING
    )


def paper_proved(instance, routing):
    """By its joint method, or by its MIP where that is exact: one block, no reversal."""
    figures = instance.published
    by_mip = routing == "no-reversal" and figures["blocks"] == 1 and figures.get("approx_proven")
    return bool(by_mip or figures.get(f"joint_{routing.replace('-', '_')}_proven"))


def cases_of(part):
    if part == "optima":
        chosen = [i for i in foodmart() if "wahlen_reversal_optimum" in i.published]
        return [foodmart_case(instance, "reversal") for instance in chosen]
    paper = [
        foodmart_case(i, routing) for i in foodmart() for routing in ("reversal", "no-reversal")
    ]
    if part == "larger":
        return [case for case in paper if case.instance.published["large"]]
    files = [
        Case(i, "reversal", i.published["best"], bool(i.published["proven"]), 0.006)
        for i in mainz("henn", "muter")
    ]
    proofs = [c for c in files if c.proven and len(c.instance.read().orders) <= MAINZ_ORDERS]
    if part == "mainz":
        return proofs
    taken = proofs + cases_of("optima") + cases_of("larger")
    return [case for case in paper + files if case not in taken]


def load():
    warm_up()
    load_kernels()


def solve(case, limit, jobs):
    wave = case.instance.read()
    plan = pickwave.solve(wave, method="exact", routing=case.routing, time_limit=limit, jobs=jobs)
    return Run(case, plan.distance, plan.lower_bound, plan.status == "optimal", plan.seconds)


def verdict(run):
    if run.contradicts:
        return "CONTRADICTS"
    return "optimal" if run.optimal else "feasible"


def print_run(part, run):
    case, instance = run.case, run.case.instance
    extra = []
    if part == "mainz":
        extra = [instance.published["proof_seconds"]]
    elif part == "larger":
        extra = ["x" if run.optimal and not paper_proved(instance, case.routing) else ""]
    figures = [case.published, run.distance, run.bound, run.gap, verdict(run), run.seconds]
    print_row(instance.name, case.routing, *figures, *extra)


def summary(part, runs, limit):
    proven = [run for run in runs if run.optimal and not run.contradicts]
    in_time = [run.seconds for run in proven if run.seconds <= LIMITS[part]]
    counted = (
        f"{len(in_time)} of {len(runs)} proven within {min(limit, LIMITS[part]):g} s, "
        f"the slowest in {max(in_time, default=0):.1f} s"
    )
    if part == "optima":
        return f"Published optima: {counted} (target: all 42 within 60 s)"
    if part == "mainz":
        return f"Mainz proofs: {counted} (target: {MAINZ_TARGET} of 16 within 120 s)"
    gaps = [run.gap for run in runs if not run.optimal] or [0]
    left = f"gap of the others {sum(gaps) / len(gaps):.2f}% on average, {max(gaps):.2f}% at most"
    if part == "rest":
        return f"Other instances at {limit:g} s: {len(proven)} of {len(runs)} proven; {left}"
    open_cases = [run for run in runs if not paper_proved(run.case.instance, run.case.routing)]
    closed = sum(run in proven for run in open_cases)
    return (
        f"Larger cases at {limit:g} s: {len(proven)} of {len(runs)} proven, among them {closed} of "
        f"the {len(open_cases)} that the paper left open; {left} "
        f"(target: {LARGER_TARGET} of 96 within 60 s on two cores)"
    )


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=LIMITS, default=["optima", "mainz", "larger"])
    parser.add_argument("--limit", type=float, help="seconds a case, in place of the part's own")
    parser.add_argument("--only", nargs="+", default=[""], help="cases whose name has such a text")
    parser.add_argument("--every", type=int, default=1, help="take every n-th case")
    parser.add_argument("--parallel", type=int, default=1, help="cases at once, on a core each")
    return parser.parse_args()


def main():
    arguments = parse_arguments()
    jobs = 2 if arguments.parallel == 1 else 1
    extra = {"mainz": ["published proof, s"], "larger": ["open in the paper, closed"]}
    lines, everything = [], []
    load()
    with ProcessPoolExecutor(arguments.parallel, get_context("spawn"), load) as pool:
        for part in arguments.parts:
            limit, runs = arguments.limit or LIMITS[part], []
            cases = [
                case
                for case in cases_of(part)
                if any(text in f"{case.instance.name} {case.routing}" for text in arguments.only)
            ][:: arguments.every]
            names = ["instance", "routing", "published", "plan", "bound", "gap, %", "status", "s"]
            print_header(*names, *extra.get(part, []))
            for run in pool.map(solve, cases, [limit] * len(cases), [jobs] * len(cases)):
                print_run(part, run)
                runs.append(run)
            lines.append(summary(part, runs, limit))
            everything += runs
    wrong = sum(run.contradicts for run in everything)
    print("", *lines, f"Cores for each case: {jobs}", sep="\n")
    print(f"Results that contradict a published one: {wrong} of {len(everything)} (target: none)")
    sys.exit(bool(wrong))


if __name__ == "__main__":
    main()
