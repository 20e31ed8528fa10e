"""Bin names as racks are labelled, and a trolley's limits with their units."""

from pathlib import Path

import pytest

from pickwave import InfeasibleError, InputError, read_wave
from pickwave._readers.layouts.layout_file import UnknownBin, parse_layout
from pickwave._readers.units import find_unit

# The aisles are 01 to 03, and the four slots lie at y = 2, 3, 4 and 5.
HALL = """\
[hall]
aisles = 3
first_aisle = "01"
aisle_spacing = 5
slots_per_block = 4
slot_width = 1
cross_aisle_width = 3
[bins]
"""


def parse(keys, pattern="{aisle}-{slot}"):
    return parse_layout(f'{HALL}pattern = "{pattern}"\n{keys}\n', Path("layout.toml"))


def spots(floor, names):
    return [floor.find_bin(name).spot for name in names.split()]


def test_faces_count_on_two_to_an_aisle():
    floor = parse('faces = "A"', "{face}{slot:2}")
    assert spots(floor, "A01 B01 C02 F04") == [(0, 2), (0, 2), (1, 3), (2, 5)]
    with pytest.raises(UnknownBin, match="there is no face G; the faces run from A to F"):
        floor.find_bin("G01")


def test_faces_may_be_listed_with_their_aisles():
    floor = parse('faces = { A = 1, B = "02", C = "02" }\nreversed = ["c"]')
    assert spots(floor, "A-1 B-1 C-1") == [(0, 2), (1, 2), (1, 5)]


@pytest.mark.parametrize(
    ("value", "ys"), [('"even"', [2, 5, 2]), ('"odd"', [5, 2, 5]), ('["03"]', [2, 2, 5])]
)
def test_numbers_may_run_up_one_aisle_and_down_the_next(value, ys):
    assert [y for _, y in spots(parse(f"reversed = {value}"), "01-1 02-1 03-1")] == ys


def test_numbers_may_run_on_from_aisle_to_aisle():
    floor = parse('reversed = "even"\ncontinuous = true')
    assert spots(floor, "01-4 02-5 02-8 03-9") == [(0, 5), (1, 5), (1, 2), (2, 2)]
    with pytest.raises(UnknownBin, match="there is no slot 4, only 5 to 8"):
        floor.find_bin("02-4")


@pytest.mark.parametrize(
    ("value", "names"),
    [
        ('["1-2", 11, 12]', "01-1 01-2 01-11 01-12"),
        ('"10-40 by 10"', "01-10 01-20 01-30 01-40"),
        ('"15, 14, 12-11"', "01-15 01-14 01-12 01-11"),
    ],
)
def test_bay_numbers_may_have_gaps(value, names):
    floor = parse(f"slot_numbers = {value}")
    assert [y for _, y in spots(floor, names)] == [2, 3, 4, 5]
    with pytest.raises(UnknownBin, match="there is no slot 13, only 1"):
        floor.find_bin("01-13")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('slot_numbers = "1-999999999"', "gives 999,999,999 numbers, and an aisle has 4 slots"),
        ("slot_numbers = [1, 2, 2, 3]", "gives a number twice"),
        ('slot_numbers = ["one"]', "takes entries such as"),
        ("first_slot = 0\nslot_numbers = [1, 2, 3, 4]", "either first_slot or slot_numbers"),
        ('faces = { A = "04" }', "there is no aisle '04'"),
        ("faces = { A = 1, a = 2 }", "differ only in case"),
        ("faces = true", "faces must be"),
        ("reversed = true", "reversed must be"),
        ('reversed = ["Z"]', "there is no aisle 'Z'"),
    ],
)
def test_a_fault_names_its_line_and_cause(keys, message):
    with pytest.raises(InputError, match=f"layout.toml, line 10: .*{message}"):
        parse(keys)


def test_a_place_on_the_floor_has_no_level_and_keeps_its_name():
    floor = parse("", "{aisle}-{slot}-{level}")
    shelf = floor.find_bin("02-03-2")
    for text in ("02-03", "WH/Stock/02-03", "02-03 - ACME", "02-03-"):
        place = floor.find_bin(text)
        assert (place.name, place.spot, place.level) == ("02-03", shelf.spot, 1)


@pytest.mark.parametrize("text", ["02-03-XY", "02-03 2", "02-03/2", "02-03-2-1", "02-05", "02"])
def test_a_mistyped_level_is_not_taken_for_none(text):
    with pytest.raises(UnknownBin):
        parse("", "{aisle}-{slot}-{level}").find_bin(text)


def test_a_limit_may_name_its_unit():
    floor = parse('[trolley]\nweight = "25 kg"\nvolume = "0.5m³"')
    assert (floor.trolley.weight, floor.trolley.volume) == (25, 0.5)
    assert [unit.size for unit in floor.limit_units.values()] == [1e3, 1e6]


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ('"25 l"', "'l' is no unit of weight"),
        ('"1 ton"', "'ton' is no unit of weight"),
        ('"2,5 kg"', "write decimals with a point"),
        ('"0 kg"', "must be above zero"),
        ("25 kg", "a unit needs quotes"),
    ],
)
def test_a_doubtful_weight_is_refused(value, message):
    with pytest.raises(InputError, match=f"line 11: .*{message}"):
        parse(f"[trolley]\nweight = {value}")


def test_units_are_found_however_they_are_written():
    sizes = [find_unit(name).size for name in ("KG", "Grams", "lbs.", "cu. ft")]
    assert sizes == pytest.approx([1000, 1, 453.59237, 28316.846592])
    assert [find_unit(name) for name in ("pcs", "m", "", "ts")] == [None] * 4


def test_an_order_over_the_units_limit_is_refused_or_split(tmp_path):
    layout = tmp_path / "layout.toml"
    layout.write_text(f'{HALL}pattern = "{{aisle}}-{{slot}}"\n[trolley]\nunits = 10\n')
    rows = [{"order": 1, "sku": "tea", "quantity": 25, "bin": "01-1"}]
    with pytest.raises(InfeasibleError, match="units 25, limit 10"):
        read_wave(rows, layout=layout)
    parts = read_wave(rows, layout=layout, split_orders=True).orders
    assert [part.lines[0].quantity for part in parts] == [10, 10, 5]
