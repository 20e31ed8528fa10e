"""A floor given as tables of points and links."""

import pytest

from pickwave import InputError, read_wave
from pickwave._readers.layouts import network_tables
from pickwave._readers.layouts.layout_file import UnknownBin, UnreachableBin, read_layout
from pickwave._readers.named_files import confined_to
from pickwave_common.floor.grid import Bin
from pickwave_common.floor.network import Link
from tests.floor.samples import edited

FILES = {
    "layout.toml": """\
[network]
points = "points.csv"
links = "links.csv"
start = "Dock"
finish = "P3"
""",
    "points.csv": "point,x,y\nDock,0,0\nP1,3,4\nP2,3,4\nP3,3,0.5\nAttic,9,9\nPit,9,0\n",
    "links.csv": "from,to,length,one_way\nDock,P1,,\nP1,P2,0,yes\nP2,P3,7.5,no\nP3,Pit,,TRUE\n",
    "bins.csv": "bin,point,level\nKühlraum,P2,2\nR-01,p01,\n",
}
WITH_BINS = FILES["layout.toml"] + '[bins]\ntable = "bins.csv"\n'


@pytest.fixture
def read(tmp_path):
    def read(changes=None, saved_as="utf-8", **options):
        for name, text in (FILES | (changes or {})).items():
            (tmp_path / name).write_text(text, encoding=saved_as)
        return read_layout(tmp_path / "layout.toml", **options)

    return read


def test_a_link_is_straight_and_two_way_unless_its_row_says_otherwise(read):
    network = read().layout.network
    assert network.links[:3] == (Link(0, 1, 5), Link(1, 2, 0, one_way=True), Link(2, 3, 7.5))
    assert (network.start, network.finish, network.links[3].one_way) == (0, 3, True)


def test_a_two_way_column_means_the_opposite(read):
    links = read({"links.csv": "source,target,Bidirectional\nDock,P1,1\nP1,P3,0\n"})
    assert [link.one_way for link in links.layout.network.links] == [False, True]


def test_a_closed_link_is_left_out(read):
    floor = read({"links.csv": "from,to,Closed,Note\nDock,P3,yes,wet\nDock,P1,,\nP1,P3,no,\n"})
    assert [(link.tail, link.head) for link in floor.layout.network.links] == [(0, 1), (1, 3)]


@pytest.mark.parametrize("header", ["Active", "Link status", "Einbahnstraße", "Länge (m)"])
def test_a_column_that_may_change_the_links_is_never_passed_over(read, header):
    with pytest.raises(InputError, match="line 1: unknown column"):
        read({"links.csv": f"from,to,{header}\nDock,P3,1\n"})


def test_the_finish_is_the_start_by_default(read):
    text = edited(FILES["layout.toml"], 'finish = "P3"\n', "")
    assert read({"layout.toml": text}).layout.network.finish == 0


def test_a_bin_is_a_point_unless_a_table_lists_the_bins(read):
    assert read().find_bin("WH/Stock/p2") == Bin.at_point("P2", 2)
    floor = read({"layout.toml": WITH_BINS})
    assert list(floor.examples()) == [Bin.at_point("Kühlraum", 2, 2), Bin.at_point("R-01", 1)]
    with pytest.raises(UnknownBin, match=r"not in bins\.csv"):
        floor.find_bin("P2")


@pytest.mark.parametrize(
    ("name", "cause"), [("Attic", "cannot be reached from the start"), ("Pit", "to the finish")]
)
def test_a_bin_that_no_tour_can_pass_is_named(read, name, cause):
    with pytest.raises(UnreachableBin, match=f"bin '{name}' .*{cause}"):
        read().find_bin(name)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("links.csv", "P2,P3", "P2,Atic", "4: point 'Atic' is not in points.csv; did you mean Att"),
        ("links.csv", "7.5", "-7.5", "4: the link's length is negative"),
        ("links.csv", "7.5", "far", "4: length 'far' is not a number"),
        ("links.csv", "yes", "back", "3: one_way must be yes, no or blank"),
        ("links.csv", "one_way", "one_wya", "1: unknown column 'one_wya'; did you mean one_way"),
        ("links.csv", "length", "lenght", "1: unknown column 'lenght'; did you mean length"),
        ("points.csv", "P2,3,4", "P1,3,5", "4: point 'P1' has another place on line 3"),
        ("points.csv", "P2,3,4", "P2,3,", "4: point 'P2' needs an x and a y"),
        ("points.csv", "P2,3,4", "P2,3,4e10", "4: coordinate .* is not within"),
        ("layout.toml", '"Dock"', '"Dok"', "4: point 'Dok' is not in points.csv"),
        ("layout.toml", '"P3"', '"Attic"', "1: no walkway leads from the start to the finish"),
        ("layout.toml", "links.csv", "none.csv", "3: the table of links .* does not exist"),
        ("layout.toml", "[network]", "depot = [0, 0]\n[network]", "1: depot is for a grid"),
        ("layout.toml", '"P3"', '"P3"\n[bins]\npattern = "{aisle}"', "7: pattern is for a grid"),
    ],
)
def test_a_fault_names_its_file_line_and_cause(read, file, old, new, message):
    with pytest.raises(InputError, match=f"{file}, line {message}"):
        read({file: edited(FILES[file], old, new)})


@pytest.mark.parametrize(("limit", "noun"), [("MAX_POINTS", "6 points"), ("MAX_LINKS", "4 links")])
def test_a_network_past_a_limit_is_refused(read, monkeypatch, limit, noun):
    monkeypatch.setattr(network_tables, limit, 3)
    with pytest.raises(InputError, match=f"{noun}, and the limit is 3"):
        read()


def test_a_far_too_long_table_is_refused_before_it_is_parsed(read, monkeypatch):
    monkeypatch.setattr(network_tables, "MAX_LINKS", 4)
    assert read({"links.csv": FILES["links.csv"] + ",,,\n" * 200})
    with pytest.raises(InputError, match="200 lines, and the limit is 4 links"):
        read({"links.csv": "no table\n" * 200})


def test_the_decimal_flag_reaches_the_tables(read):
    changes = {"links.csv": "from;to;length\nDock;P3;1,250\n"}
    with pytest.raises(InputError, match="--decimal comma"):
        read(changes)
    lengths = [read(changes, decimal=d).layout.network.links[0].length for d in ("comma", "point")]
    assert lengths == [1.25, 1250]


@pytest.mark.parametrize("saved_as", ["cp850", "utf-8"])
def test_the_encoding_flag_reaches_a_table_that_is_not_utf8(read, saved_as):
    floor = read({"layout.toml": WITH_BINS}, saved_as, encoding="cp850")
    assert next(floor.examples()).name == "Kühlraum"


def test_a_mapping_may_hold_the_tables_rows():
    network = {
        "points": [{"point": 1, "x": 0, "y": 0}, {"point": 2, "x": 3, "y": 4}],
        "links": [{"from": 1, "to": 2, "length": None, "one_way": False}],
        "start": 1,
    }
    layout = {"network": network, "bins": {"table": [{"bin": "A", "point": 2}]}}
    wave = read_wave([{"order": 1, "sku": "tea", "quantity": 1, "bin": "A"}], layout=layout)
    assert (wave.layout.network.links, wave.bins) == ((Link(0, 1, 5),), (Bin.at_point("A", 1),))


def test_an_uploaded_layout_cannot_name_a_file_outside_its_folder(read, tmp_path):
    read()
    upload = tmp_path / "upload"
    upload.mkdir()
    (upload / "layout.toml").write_text(FILES["layout.toml"].replace('s = "', 's = "../'))
    assert read_layout(upload / "layout.toml").layout.network
    with confined_to(upload), pytest.raises(InputError, match="does not exist"):
        read_layout(upload / "layout.toml")
