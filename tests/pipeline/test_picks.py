import pytest
from msgspec import structs

from pickwave_common.wave import Line, Order, Trolley
from tests.routing.helpers import checked_routes, small_wave


def stowed(route):
    return [(pick.sku, pick.quantity, pick.basket) for pick in route.picks]


def in_one_aisle(*quantities, trolley=None):
    """One order, whose lines a, b, c, ... are passed in that order."""
    lines = [Line("abcdef"[n], quantity, n) for n, quantity in enumerate(quantities)]
    return small_wave([(0, 1.0 + n) for n in range(len(lines))], [lines], trolley=trolley)


def test_the_path_holds_the_depot_links_and_the_turns_only():
    bins = [(0, 4.0), (0, 9.0), (1, 2.0), (2, 8.0), (2, 3.0)]
    wave = small_wave(bins, [[Line(f"S{n}", 1, n) for n in range(5)]])
    (route,) = checked_routes(wave)
    assert route.path == (
        *((0, -2), (0, 0), (0, 10), (6, 10), (6, 0)),
        *((3, 0), (3, 2), (3, 0), (0, 0), (0, -2)),
    )
    assert [pick.bin for pick in route.picks] == ["B0", "B1", "B3", "B4", "B2"]
    assert route.distance == 40


def test_picks_at_one_spot_go_by_bin_and_then_by_order():
    orders = [[Line("right", 1, 1), Line("left", 1, 0)], [Line("left", 1, 0)]]
    (route,) = checked_routes(small_wave([(1, 5.0), (1, 5.0)], orders))
    assert [(p.bin, p.order, p.basket) for p in route.picks] == [
        ("B0", "1", 1),
        ("B0", "2", 2),
        ("B1", "1", 1),
    ]


def test_a_pick_is_split_between_baskets_only_where_it_must_be():
    trolley = Trolley(basket_units=10)
    (roomy,) = checked_routes(in_one_aisle(6, 6, 2, trolley=trolley))
    assert stowed(roomy) == [("a", 6, 1), ("b", 6, 2), ("c", 2, 2)]
    (tight,) = checked_routes(in_one_aisle(6, 7, 6, trolley=trolley))
    assert stowed(tight) == [("a", 6, 1), ("b", 4, 1), ("b", 3, 2), ("c", 6, 2)]


def test_a_split_pick_is_timed_as_one_visit():
    wave = in_one_aisle(25, trolley=Trolley(basket_units=10))
    (route,) = checked_routes(wave, speed=2, line_time=7, unit_time=1)
    assert (len(route.picks), route.baskets) == (3, 3)
    assert route.tour_time == pytest.approx(6 / 2 + 7 + 25)


def test_quantities_are_whole_numbers_or_clean_fractions():
    (route,) = checked_routes(in_one_aisle(0.1, 0.5, trolley=Trolley(basket_units=0.3)))
    assert stowed(route) == [("a", 0.1, 1), ("b", 0.2, 1), ("b", 0.3, 2)]
    (route,) = checked_routes(in_one_aisle(2.0))
    assert type(route.picks[0].quantity) is int


def test_units_are_spread_over_a_stated_number_of_baskets():
    wave = in_one_aisle(5, 2)
    wave = structs.replace(wave, orders=(structs.replace(wave.orders[0], baskets=3),))
    (route,) = checked_routes(wave)
    assert stowed(route) == [("a", 3, 1), ("a", 2, 2), ("b", 2, 3)]


def test_the_parts_of_a_split_order_are_listed_once_and_keep_their_baskets():
    parts = tuple(Order("7", (Line("a", 1, 0),), part=part) for part in (1, 2))
    (route,) = checked_routes(structs.replace(in_one_aisle(1), orders=parts))
    assert route.orders == ("7",)
    assert [(pick.part, pick.basket) for pick in route.picks] == [(1, 1), (2, 2)]
