"""What lateness may cost at a given heat. Within that, its penalties adapt as the annealer's do.

Giving an order up is easy, and winning it back is hard. So even where late orders are counted, the
warm search prices their seconds, and only the cold one levels a late order's price off.
"""

import math

import numpy as np

from pickwave_workers.batching.search.scheduling.parameters import SCHEDULING
from pickwave_workers.batching.search.scheduling.timetable import OVERTIME, Timetable


class LatenessPricing:
    """Sets a timetable's prices. `strictness` multiplies them all."""

    def __init__(self, timetable: Timetable) -> None:
        self.timetable, self.strictness = timetable, 1.0
        in_use = timetable.tours[timetable.tours["size"] > 0]
        self._tour_seconds = max(in_use["duration"].mean(), 1e-3)
        self._orders_a_tour = in_use["size"].mean()

    def is_late(self) -> bool:
        """Whether the best plan has overtime or a late order."""
        return bool(self.timetable.levels["best_lateness"].any())

    def set_heat(self, heat: float) -> None:
        """The colder it is, the dearer lateness may get, and the further apart the priorities."""
        terms, levels = self.timetable.terms[0], self.timetable.levels
        coldness = SCHEDULING.soft_heat / heat
        if terms["counts_orders"]:
            self._level_off(heat)
        ratio = SCHEDULING.priority_ratio * max(coldness, 1)
        ratio = min(ratio, SCHEDULING.widest_ratio ** (1 / len(levels)))
        weights = ratio ** np.arange(len(levels))[::-1]
        hardness = self.strictness * coldness**SCHEDULING.hardening
        levels["most_penalty"] = hardness * weights / self._cost_of_a_delay()

        num_late = np.count_nonzero(self.timetable.orders["lateness"])
        terms["own_recovery_share"] = (
            SCHEDULING.late_share * len(self.timetable.orders) / (1 + num_late)
        )

    def least_overload_penalty(self) -> float:
        """For a whole trolley's load too many, in units of length: dearer than any late order."""
        terms, levels = self.timetable.terms[0], self.timetable.levels
        late_by_a_tour = self._tour_seconds * terms["units_a_second"] * levels["most_penalty"][-1]
        return float(SCHEDULING.overload_lead * self._orders_a_tour * late_by_a_tour)

    def _level_off(self, heat: float) -> None:
        """Shift a late order's price from its seconds to its first instant."""
        terms, levels = self.timetable.terms[0], self.timetable.levels
        gives_up = levels["best_lateness"][OVERTIME + 1 :].any()
        softness = (heat / SCHEDULING.counting_heat) ** 4 if gives_up else math.inf
        if self.strictness == 1:
            softness = max(softness, 1)
        terms["horizon"] = self._tour_seconds * softness
        terms["step"] = self._tour_seconds * max(1 / (1 + softness), SCHEDULING.least_step)

    def _cost_of_a_delay(self) -> float:
        """At a penalty of 1, what a picker's second more costs: it delays the late orders too."""
        timetable, terms = self.timetable, self.timetable.terms[0]
        seconds_late = (
            timetable.tours["end"][timetable.orders["tour"]] - timetable.orders["deadline"]
        )
        slopes = (1 + seconds_late[seconds_late > 0] / terms["horizon"]) ** -2
        # A step of a tour's seconds then costs an order's share of them.
        least = self._orders_a_tour if terms["counts_orders"] else 1
        return float(least + slopes.sum() / len(timetable.pickers))
