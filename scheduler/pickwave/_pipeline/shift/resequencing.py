"""Iterated local search on a timetable: whole tours are moved or exchanged."""

from collections.abc import Iterator
from random import Random

from pickwave._pipeline.shift.parameters import TIMETABLE
from pickwave._pipeline.shift.timetable import Score, Sequences, Timetabling

_Move = dict[int, list[int]]
"""The new sequences of the one or two pickers that a move concerns."""


def resequence(timetabling: Timetabling, start: Sequences) -> Sequences:
    """A timetable that is at least as good as `start`."""
    search, random = _TourSearch(timetabling), Random(0)
    best, best_score = search.descend(start)
    for _ in range(TIMETABLE.restarts_a_tour * len(timetabling.tours)):
        if search.work_left <= 0:
            break
        found, score = search.descend(_shaken(best, random))
        if score < best_score:
            best, best_score = found, score
    return best


class _TourSearch:
    """Descents that share one allowance of work."""

    def __init__(self, timetabling: Timetabling) -> None:
        self.timetabling = timetabling
        self.work_left = TIMETABLE.most_work

    def descend(self, start: Sequences) -> tuple[Sequences, Score]:
        """Make the first move that gains, until none does."""
        timetabling, sequences = self.timetabling, list(start)
        tallies = timetabling.tallies(sequences)
        score = timetabling.total(tallies)
        improved = True
        while improved:
            improved = False
            num_late = sum(len(tally.late) for tally in tallies)
            worst_first = sorted(
                range(len(sequences)), key=lambda p: timetabling.total([tallies[p]]), reverse=True
            )
            for move in _moves(sequences, worst_first):
                self.work_left -= len(sequences) + num_late + sum(map(len, move.values()))
                if self.work_left <= 0:
                    break
                trial = list(tallies)
                for picker, sequence in move.items():
                    trial[picker] = timetabling.tally(picker, sequence)
                if (trial_score := timetabling.total(trial)) < score:
                    sequences = [move.get(p, sequence) for p, sequence in enumerate(sequences)]
                    tallies, score, improved = trial, trial_score, True
                    break
        return sequences, score


def _moves(sequences: Sequences, worst_first: list[int]) -> Iterator[_Move]:
    """Every relocation and exchange, those from the worst picker to the best coming first."""
    for picker in worst_first:
        own = sequences[picker]
        for position in reversed(range(len(own))):
            for other in reversed(worst_first):
                if other == picker:
                    yield from ({picker: sequence} for sequence in _reorderings(own, position))
                    continue
                for mine, theirs in _handovers(own, position, sequences[other]):
                    yield {picker: mine, other: theirs}


def _reorderings(own: list[int], position: int) -> Iterator[list[int]]:
    tour, rest = own[position], own[:position] + own[position + 1 :]
    for place in range(len(own)):
        if place != position:
            yield [*rest[:place], tour, *rest[place:]]
        if place < position - 1:
            exchanged = list(own)
            exchanged[place], exchanged[position] = tour, own[place]
            yield exchanged


def _handovers(
    own: list[int], position: int, theirs: list[int]
) -> Iterator[tuple[list[int], list[int]]]:
    before, tour, after = own[:position], own[position], own[position + 1 :]
    for place in reversed(range(len(theirs) + 1)):
        yield before + after, [*theirs[:place], tour, *theirs[place:]]
        if place < len(theirs):
            yield [*before, theirs[place], *after], [*theirs[:place], tour, *theirs[place + 1 :]]


def _shaken(sequences: Sequences, random: Random) -> Sequences:
    shaken = [list(sequence) for sequence in sequences]
    for _ in range(TIMETABLE.shake_moves):
        source = random.choice([sequence for sequence in shaken if sequence])
        tour = source.pop(random.randrange(len(source)))
        target = random.choice(shaken)
        target.insert(random.randint(0, len(target)), tour)
    return shaken
