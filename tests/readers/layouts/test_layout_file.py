from pathlib import Path

import pytest

from pickwave._readers.layouts.layout_file import parse_layout, read_layout
from pickwave_common.errors import InputError
from pickwave_common.floor.grid import Aisle, Bin, Layout
from pickwave_common.wave import Trolley
from tests.floor.samples import HALL, LAYOUT, edited


def parse(text):
    return parse_layout(text, Path("layout.toml"))


def content(floor):
    return floor.layout, floor.trolley, list(floor.examples())


def test_aisles_may_come_in_any_order():
    floor = parse(LAYOUT)
    aisles = (Aisle("A", 0), Aisle("B", 3), Aisle("C", 6.5))
    links = (2, 3.61, 6.8)
    assert floor.layout == Layout(
        aisles=aisles, cross_aisles=(0, 12, 24), depot=(0, -2), depot_links=links
    )
    assert floor.trolley == Trolley(baskets=4, basket_units=10)


def test_the_trolley_may_be_left_out():
    assert parse(HALL).trolley.limits() == {}


def test_depot_aisle_leaves_one_straight_link():
    floor = parse('depot_aisle = "b"\n' + edited(LAYOUT, "[0, -2]", "[0, 28]"))
    assert floor.layout.links() == (None, 5, None)


def test_the_shorthand_equals_the_hall_written_out():
    written_out = """
        cross_aisles = [0, 7, 14]
        depot = [0, 0]
        aisles = { A = 0, B = 5, C = 10 }
        bins = { pattern = "{aisle}-{slot}", slots = [2, 3, 4, 5, 9, 10, 11, 12] }
    """
    assert content(parse(HALL)) == content(parse(written_out))


def test_odd_and_even_slots_can_face_each_other():
    floor = parse(edited(HALL, "[bins]", "odd_even = true\n[bins]"))
    assert [floor.find_bin(f"A-{slot}").y for slot in range(1, 9)] == [2, 2, 3, 3, 7, 7, 8, 8]


@pytest.mark.parametrize("names", ["Y Z AA", "08 09 10", "R99 R100 R101", "a b c"])
def test_aisle_names_count_on_from_the_first(names):
    floor = parse(edited(HALL, "[bins]", f'first_aisle = "{names.split()[0]}"\n[bins]'))
    assert [aisle.name for aisle in floor.layout.aisles] == names.split()


def test_slots_may_start_at_another_number():
    assert parse(HALL + "first_slot = 101").find_bin("B-102") == Bin("B-102", 1, 3)


@pytest.mark.parametrize(
    "saved",
    [
        LAYOUT.encode("utf-8-sig"),
        LAYOUT.replace("\n", "\r\n").encode("utf-16"),
        LAYOUT.replace("\n", "\r").encode(),
        f"# Gänge\n{LAYOUT}".encode("cp1252"),
        LAYOUT.replace('"', "\u201c").replace(" ", "\u00a0").replace("-2", "\u22122").encode(),
        f"```toml\n{LAYOUT}```\n".encode(),
        edited(LAYOUT, "baskets = 4", 'baskets = "4"').encode(),
        LAYOUT.replace(", ", ",").encode(),
    ],
    ids=["bom", "utf-16", "mac", "cp1252", "typography", "fence", "quoted number", "no spaces"],
)
def test_the_way_a_layout_was_saved_does_not_matter(tmp_path, saved):
    (tmp_path / "layout.toml").write_bytes(saved)
    assert content(read_layout(tmp_path / "layout.toml")) == content(parse(LAYOUT))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("cross_aisles", "format = 3\ncross_aisles", "1: format 3 needs a newer"),
        ("cross_aisles", "crossaisles", "1: unknown key .*did you mean cross_aisles"),
        ("[0, 12, 24]", "[0]", "1: a layout needs 2 to 201 cross-aisles"),
        ("[0, 12, 24]", "[0, 12, 12]", "1: two cross-aisles lie at y = 12"),
        ("[0, 12, 24]", "[0, 12,5, 24]", "1: 12,5 may be one number or two"),
        ("[0, 12, 24]", "[0; 12; 24]", "1: .*with commas"),
        ("[0, -2]", "[1, 5]", "2: the depot .* lies among the racks"),
        ("[0, -2]", "[0]", r"2: depot must be \[x, y\]"),
        ("[0, -2]", '[0, -2]\ndepot_aisle = "Q"', "3: depot_aisle 'Q' is not one of"),
        ("C = 6.5", "C = 6,5", "7: .*write decimals with a point"),
        ("C = 6.5", "C = 6.5 m", "7: .*without its unit"),
        ("C = 6.5", "C = nan", "7: C must be within"),
        ("C = 6.5", "C = 3", "7: aisles B and C both stand at x = 3"),
        ("C = 6.5", "a = 9", "7: aisles A and a differ only in case"),
        ("C = 6.5", "A = 9", "7: .*given twice"),
        ("C = 6.5", "Aisle 3 = 9", "7: .*needs quotes"),
        ("{level}", "{levle}", r"10: .*did you mean \{level\}"),
        ("-{slot}", "", r"10: the pattern needs \{aisle\} and \{slot\}"),
        ("-{level}", "-{level", r"10: a field is written \{name\}"),
        ("10, 14", "12, 14", "11: slot 5: y = 12 is on a cross-aisle"),
        ("22]", "25]", "11: slot 10: y = 25 is outside the racks"),
        ("[trolley]", "[troley]", "13: unknown key .*did you mean trolley"),
        ("baskets = 4", "basket = 4", "14: unknown key .*did you mean baskets"),
        ("baskets = 4", "baskets = 2.5", "14: baskets must be a whole number"),
        ("baskets = 4", "baskets = true", "14: baskets takes a number"),
        ("baskets = 4", "baskets = 0", "14: .*leave it out for no limit"),
        ("baskets = 4", 'depot_aisle = "A"', "14: depot_aisle belongs at the top"),
        ("[bins]", '[bins]\ntable = "none.csv"', "10: the bin table .* does not exist"),
    ],
)
def test_a_fault_names_its_line_and_cause(old, new, message):
    with pytest.raises(InputError, match=f"layout.toml, line {message}"):
        parse(edited(LAYOUT, old, new))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("aisles = 3", "aisles = 900000000", "2: aisles must be from 1 to 2,000"),
        ("blocks = 2", "blocks = 900000000", "4: blocks must be from 1 to 200"),
        ("block = 4", "block = 900000000", "5: slots_per_block must be from 1 to 5,000"),
        ("slot_width = 1", "slot_width = 0", "6: slot_width must be from"),
        ("slot_width = 1\n", "", r"1: slot_width is missing from \[hall\]"),
        ("[hall]", "cross_aisles = [0, 9]\n[hall]", r"1: give either \[hall\] or cross_aisles"),
    ],
)
def test_an_impossible_or_huge_hall_is_refused(old, new, message):
    with pytest.raises(InputError, match=f"line {message}"):
        parse(edited(HALL, old, new))


@pytest.mark.parametrize("value", ["[" * 50_000, "9" * 50_000], ids=["nested", "long"])
def test_a_value_that_overwhelms_the_parser_is_an_input_error(value):
    with pytest.raises(InputError, match="line 1"):
        parse(f"depot = {value}")


def test_a_layout_cut_off_before_its_slots_end_is_refused():
    for end in range(LAYOUT.index("22]") + 3):
        with pytest.raises(InputError, match=r"layout\.toml"):
            parse(LAYOUT[:end])
