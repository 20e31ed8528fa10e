"""The proof in rounds of short jobs, with every job and result sent as bytes."""

import pytest

from pickwave._pipeline.methods.exact.parameters import ROUNDS
from pickwave._pipeline.methods.search.found import Found
from pickwave_common.messages.exact import ExactJob
from pickwave_workers.batching.exact import visits
from pickwave_workers.batching.exact.parameters import CUTS, PRICING, TREE
from pickwave_workers.jobs import run_job
from tests.batching.exact.support import (
    basket_problem,
    begin_proof,
    one_each,
    optimum,
    random_problem,
    run_steps,
)


@pytest.fixture(autouse=True)
def shortest_jobs(monkeypatch):
    """A job visits one node, every pass is shared, and little but branching closes a node."""
    monkeypatch.setattr(ROUNDS, "shortest_turn", 0)
    monkeypatch.setattr(ROUNDS, "turn_growth", 0)
    monkeypatch.setattr(ROUNDS, "jobs_without_limit", 2)
    monkeypatch.setattr(PRICING, "seconds_alone", 0)
    monkeypatch.setattr(PRICING, "routes_per_call", 200)
    monkeypatch.setattr(TREE, "cover_work", 0)
    monkeypatch.setattr(CUTS, "most_binding", 1)
    monkeypatch.setattr(visits, "dive", lambda *_: None)


def finish(proof, best, sent=None):
    """Run all rounds, and hold the bound against the optimum after each."""
    while proof.nodes:
        assert run_steps(proof.verdict()).bound <= best * (1 + 1e-7)
        run_steps(proof.run_round(), sent)
    return run_steps(proof.verdict())


def test_shared_passes_and_nodes_prove_the_optimum():
    sent = []
    for seed in range(70, 76):
        problem = random_problem(seed, 12)
        best = optimum(problem)
        result = finish(begin_proof(problem), best, sent)
        assert (result.proven, result.length) == (True, pytest.approx(best))
    assert {job.kind for job in sent} == {"exact", "pricing"}


@pytest.mark.parametrize("seed", range(6))
def test_shared_nodes_of_patterns_prove_the_optimum(seed):
    problem = basket_problem(seed, 12)
    best = optimum(problem)
    result = finish(begin_proof(problem), best)
    assert result.proven
    assert result.length == pytest.approx(best)


def test_a_crowded_tree_is_worked_off_depth_first(monkeypatch):
    monkeypatch.setattr(ROUNDS, "wide_tree", 0)
    monkeypatch.setattr(ROUNDS, "crowded_tree", 0)
    monkeypatch.setattr(ROUNDS, "shortest_turn", 0.01)
    for problem in (random_problem(31, 13), basket_problem(1, 12)):
        best = optimum(problem)
        result = finish(begin_proof(problem), best)
        assert (result.proven, result.length) == (True, pytest.approx(best))


def test_shared_lists_that_overflow_give_no_false_proof(monkeypatch):
    monkeypatch.setattr(PRICING, "passes", (1, 12))
    proven = []
    for seed in range(50, 58):
        problem = random_problem(seed, 12)
        best = optimum(problem)
        result = finish(begin_proof(problem), best)
        assert result.bound <= best * (1 + 1e-7)
        proven.append(result.proven)
    assert not all(proven)


def test_a_proof_goes_on_with_a_plan_from_elsewhere():
    problem = random_problem(71, 12)
    solved = run_job(ExactJob(problem=problem, start=one_each(problem)))
    proof = begin_proof(problem)
    run_steps(proof.offer(Found(solved.batches, solved.length)))
    assert not run_steps(proof.verdict()).proven
    result = finish(proof, optimum(problem))
    assert (result.proven, result.batches) == (True, solved.batches)
