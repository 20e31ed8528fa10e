import pytest
from msgspec.structs import replace

from pickwave._reports.page import render_page
from pickwave_common.options import Rules
from pickwave_common.plan import Baseline
from tests.checker.by_hand import PLAN, WAVE


@pytest.mark.parametrize(
    "changes, words",
    [
        ({"baseline": Baseline(64)}, "<b>25.0%</b> more walking"),
        ({"baseline": Baseline(80)}, "The same distance as the baseline"),
        ({"baseline": Baseline(0)}, "The same distance as the baseline"),
        ({"lower_bound": 78}, "lower bound of 78.00, a gap of 2.50%"),
        ({"lower_bound": 79.9999}, "a gap of under 0.01%"),
        ({"status": "optimal", "lower_bound": 80}, "Optimal"),
        ({"rules": Rules(max_tour_time=3725)}, "tours of at most 1:02:05"),
        ({"rules": Rules(line_time=1)}, "Time of all tours<dd>0:01:20"),
        ({"rules": Rules(routing="no-reversal", trolleys=2)}, "in an aisle; at most 2 trolleys"),
    ],
)
def test_the_summary_says_what_holds_of_this_plan_only(changes, words):
    assert words in "".join(render_page(replace(PLAN, **changes), WAVE))
    assert words not in "".join(render_page(PLAN, WAVE))
