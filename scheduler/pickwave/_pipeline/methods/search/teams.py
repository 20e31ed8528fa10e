"""Cutting a large wave with pickers into groups: each is the tours of a team of pickers.

One team's times do not depend on another's, so their schedules join into one.
"""

import random
from itertools import count, islice, zip_longest

from msgspec import structs

from pickwave._pipeline.methods.groups import in_wave_numbers
from pickwave_common.messages.base import Job
from pickwave_common.messages.batching import SearchJob, SearchResult
from pickwave_common.problem import Batches


class PickerTeams:
    """A wave's schedule, and the teams of the present round."""

    def __init__(self, sequences: list[Batches], seed: int) -> None:
        self.sequences = sequences
        self.lateness: tuple[int, ...] = ()
        self._rng = random.Random(seed)
        self._teams: list[list[int]] = []

    def split(self, num_teams: int) -> list[Batches]:
        """The batches of at most so many random teams, which have about as many orders each."""
        num_orders = [sum(map(len, sequence)) for sequence in self.sequences]
        pickers = self._rng.sample(range(len(num_orders)), len(num_orders))
        busy = [picker for picker in pickers if num_orders[picker]]
        idle = [picker for picker in pickers if not num_orders[picker]]

        num_teams = min(num_teams, len(busy))
        self._teams = [idle[number::num_teams] for number in range(num_teams)]
        sizes = [0] * num_teams
        for picker in busy:
            smallest = sizes.index(min(sizes))
            self._teams[smallest].append(picker)
            sizes[smallest] += num_orders[picker]
        return [
            [batch for picker in team for batch in self.sequences[picker]] for team in self._teams
        ]

    def assign(self, jobs: list[SearchJob]) -> list[Job]:
        """Give each group's job its team's sequences. To it, the other pickers have no hours."""
        return [self._for_team(job, team) for job, team in zip(jobs, self._teams, strict=True)]

    def _for_team(self, job: SearchJob, team: list[int]) -> SearchJob:
        numbers, members = count(), set(team)
        sequences: list[Batches] = [[] for _ in self.sequences]
        for picker in team:
            sequences[picker] = [list(islice(numbers, len(b))) for b in self.sequences[picker]]
        hours = tuple(
            windows if picker in members else ()
            for picker, windows in enumerate(job.problem.pickers)
        )
        problem = structs.replace(job.problem, pickers=hours)
        return structs.replace(job, problem=problem, sequences=sequences)

    def join(self, results: list[SearchResult], members: list[list[int]]) -> None:
        """Take the teams' new sequences. `members` are each group's orders."""
        self.sequences = list(self.sequences)
        for team, result, orders in zip(self._teams, results, members, strict=True):
            assert result.sequences is not None
            for picker in team:
                self.sequences[picker] = in_wave_numbers(result.sequences[picker], orders)
        by_level = zip_longest(*(result.lateness for result in results), fillvalue=0)
        self.lateness = tuple(map(sum, by_level))
