import pytest

from pickwave._readers.layouts.layout_file import UnknownBin, parse_layout
from pickwave_common.errors import InputError
from pickwave_common.floor.grid import Bin
from tests.floor.samples import BINS, LAYOUT, edited

PATTERN = "{aisle}-{slot}-{level}"


@pytest.fixture
def floor(tmp_path):
    def make(pattern=PATTERN, aisles="A B C", table=None):
        text = LAYOUT
        for old, new in zip("ABC", aisles.split(), strict=True):
            text = edited(text, f"\n{old} =", f'\n"{new}" =')
        text = edited(text, PATTERN, pattern) if pattern else text.partition("pattern")[0]
        if table:
            (tmp_path / "bins.csv").write_text(table, encoding="utf-8")
            text = edited(text, "[bins]", '[bins]\ntable = "bins.csv"')
        return parse_layout(text, tmp_path / "layout.toml")

    return make


@pytest.mark.parametrize(
    "spelling",
    [
        "c-6-1",
        "C-006-01",
        " C - 06 - 1 ",
        "C\u201306\u20131",
        "WH/Stock/C-06-1",
        "C-06-1 - ACME",
        "WH1-C-06-1",
        "C-06-1 (c-6-1)",
    ],
)
def test_spellings_of_one_bin_give_the_bin_as_first_spelt(floor, spelling):
    find = floor().find_bin
    assert find("WH/C-06-1") == Bin("C-06-1", 2, 14, 1) == find(spelling)


@pytest.mark.parametrize(
    ("pattern", "aisles", "text", "bin"),
    [
        (PATTERN, "A B C", "c-6-2", Bin("C-6-2", 2, 14, 2)),
        (PATTERN, "A B C", "B-01-c", Bin("B-01-C", 1, 2, 3)),
        (PATTERN, "1 2 3", "01-02-03", Bin("01-02-03", 0, 4, 3)),
        (PATTERN, "A AA A1", "WH/AA-02-1", Bin("AA-02-1", 1, 4, 1)),
        ("{aisle}-{slot:2}-{level}", "A B C", "c-6-2", Bin("C-06-2", 2, 14, 2)),
        ("{aisle} {level} {slot}", "20 21 22", "21 C 008", Bin("21 C 008", 1, 18, 3)),
        ("{aisle}{slot}{side}", "A B C", "b07l", Bin("B07L", 1, 16, 1)),
        ("{aisle:3}{slot:2}{rest:3}", "A01 A10 A11", "A1109504", Bin("A1109504", 2, 20, 1)),
        ("{aisle}{slot:2}{level:1}", "1 11 111", "11102", Bin("11102", 1, 22, 2)),
        ("{aisle:2}{slot:2}{level:2}", "1 2 3", "20304", Bin("020304", 1, 6, 4)),
        ("R{aisle}.S{slot}", "1 2 3", "r2.s3", Bin("R2.S3", 1, 6, 1)),
    ],
)
def test_patterns_cover_the_usual_codes(floor, pattern, aisles, text, bin):
    assert floor(pattern, aisles).find_bin(text) == bin


def test_the_two_sides_of_an_aisle_are_two_bins_at_one_spot(floor):
    left, right = map(floor("{aisle}-{slot}-{side}").find_bin, ["A-01-L", "A-01-R"])
    assert left != right
    assert (left.aisle, left.y) == (right.aisle, right.y)


def test_a_site_that_fits_the_pattern_does_not_stand_in_for_an_unknown_bin(floor):
    find = floor("{aisle}{slot}").find_bin
    assert find("WH1/Stock/B7").name == find("B7/Top").name == "B7"
    with pytest.raises(UnknownBin, match="there is no aisle Z"):
        find("A1/Stock/Z9")


def test_a_pattern_that_splits_a_code_in_two_ways_is_refused(floor):
    with pytest.raises(InputError, match=r"line 10: it is unclear where \{slot\} starts"):
        floor("{aisle}{slot}", "A1 A11 A12")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Z-01-1", "there is no aisle Z; the aisles run from A to C"),
        ("XC-06-1", "there is no aisle XC; did you mean C"),
        ("C-11-1", "there is no slot 11, only 1 to 10"),
        ("C-0-1", "there is no slot 0"),
        ("C-O6-1", "did you mean C-06-1"),
        ("C.06.1", "did you mean C-06-1"),
        ("PACK", "does not fit the pattern"),
        ("C-06-1-2", "it has more parts"),
        ("B-C-06-1", "it has more parts"),
        ("C-06-1 > A-01-1", "could be C-06-1 or A-01-1"),
        (" ", "empty"),
        ("C-06-1/" * 100, "longer than 300"),
    ],
    ids=lambda value: value[:20],
)
def test_an_unknown_bin_says_why(floor, text, message):
    with pytest.raises(UnknownBin, match=message):
        floor().find_bin(text)


@pytest.mark.parametrize(
    ("text", "bin"),
    [
        ("shelf 01", Bin("Shelf 1", 0, 2.5, 1)),
        ("WH/Stock/Shelf 1", Bin("Shelf 1", 0, 2.5, 1)),
        ("Shelf 12 - ACME", Bin("Shelf 12", 1, 4, 2)),
        ("k-7", Bin("K-07", 2, 13.25, 3)),
        ("KU\u0308HLRAUM", Bin("Kühlraum", 1, 20, 1)),
    ],
)
def test_a_table_bin_keeps_the_spelling_of_the_table(floor, text, bin):
    assert floor(None, table=BINS).find_bin(text) == bin


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Shelf 13", "not in bins.csv; did you mean Shelf 1"),
        ("WH/Stock/Xühlraum", "did you mean Kühlraum"),
        ("Q-99-1", "not in bins.csv"),
        ("K-07/Shelf 1", "could be K-07 or Shelf 1"),
    ],
)
def test_a_name_that_is_not_in_the_table_says_why(floor, text, message):
    with pytest.raises(UnknownBin, match=message):
        floor(None, table=BINS).find_bin(text)


def test_table_bins_that_differ_only_in_padding_must_be_spelt_exactly(floor):
    find = floor(None, table=BINS + "K-007,A,2,1\n").find_bin
    assert [find(text).aisle for text in ("K-07", "k-007")] == [2, 0]
    with pytest.raises(UnknownBin, match="could be K-07 or K-007"):
        find("K-7")


def test_a_table_adds_strays_to_a_pattern_and_overrules_it(floor):
    find = floor(table="bin,aisle,y\nZN-COR,B,1\nA-01-1,C,23\n").find_bin
    assert [find(text).y for text in ("zn-cor", "WH/A-1-1", "A-02-1")] == [1, 23, 4]


def test_a_table_from_a_german_spreadsheet_reads_the_same(floor):
    resaved = BINS.replace(",", ";").replace(".", ",").replace(" ", "\u00a0").replace("\n", "\r\n")
    clean = list(floor(None, table=BINS).examples())
    assert list(floor(None, table=f"\ufeffBins 2026\r\n\r\n{resaved}").examples()) == clean


def test_all_faults_of_a_table_are_reported_together(floor):
    with pytest.raises(InputError) as error:
        floor(None, table=BINS + "P,Z,2,1\nQ,A,12,1\nR,A,,1\nS,A,2,1.5\nK-07,A,2,1\n")
    causes = ["no aisle 'Z'", "on a cross-aisle", "has no y", "level", "another place on line 5"]
    reported = str(error.value).splitlines()[1:]
    for line, (report, cause) in enumerate(zip(reported, causes, strict=True), start=7):
        assert f"bins.csv, line {line}: " in report
        assert cause in report
