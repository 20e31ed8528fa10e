"""A floor drawn in a spreadsheet."""

import csv

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from pickwave import InputError
from pickwave._readers.layouts.layout_file import UnreachableBin, read_layout
from tests.floor.random_floors import shortest_tour

DRAWING = """
#  #      #      #    #  #
#  .      →      .    .  #
#  .      A1     B1   .  #
#  .      A2;A3  B2   v  #
#  .      A4     B3   .  #
#  START  .      .    .  #
#  #      #      #    #  #
"""


def cells(drawing):
    lines = drawing.strip().splitlines()
    return [["" if word == "." else word for word in line.split()] for line in lines]


def save_csv(path, rows, separator=",", encoding="utf-8"):
    with path.open("w", newline="", encoding=encoding) as file:
        csv.writer(file, delimiter=separator).writerows(rows)


def save_xlsx(path, rows, merged=None):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the floor"])
    sheet = book.create_sheet("Floor")
    for row in rows:
        sheet.append([cell or None for cell in row])
    if merged:
        top, bottom, left, right = (index + 1 for index in merged)
        sheet.merge_cells(start_row=top, end_row=bottom, start_column=left, end_column=right)
    book.save(path)


def save_xls(path, rows, merged=None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Floor", cell_overwrite_ok=True)
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    if merged:
        sheet.merge(*merged)
    book.save(path)


def save_ods(path, rows, merged=None):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Floor")
    for number, row in enumerate(rows):
        sheet.addElement(line := table.TableRow())
        for column, words in enumerate(row):
            line.addElement(cell := table.TableCell(valuetype="string"))
            cell.addElement(text.P(text=words))
            if merged and (number, column) == (merged[0], merged[2]):
                cell.setAttribute("numberrowsspanned", merged[1] - number + 1)
                cell.setAttribute("numbercolumnsspanned", merged[3] - column + 1)
    book.spreadsheet.addElement(sheet)
    book.write(str(path))


WORKBOOKS = [save_xlsx, save_xls, save_ods]


@pytest.fixture
def read(tmp_path):
    def read(drawing, save=save_csv, **options):
        save(tmp_path / "floor", cells(drawing), **options)
        return read_layout({"map": {"file": tmp_path / "floor", "cell": 1.5}})

    return read


def stands(floor):
    """The cell from which each bin is picked."""
    return {bin.name: floor.layout.network.names[bin.spot[0]] for bin in floor.examples()}


def tour(floor, *names):
    return shortest_tour(floor.layout, [floor.find_bin(name).spot for name in names])


def test_a_bin_is_picked_from_the_long_side_of_its_rack(read):
    expected = {"A1": "B3", "A2": "B4", "A3": "B4", "A4": "B5", "B1": "E3", "B2": "E4", "B3": "E5"}
    assert stands(read(DRAWING)) == expected


def test_walks_keep_off_walls_and_racks_and_follow_the_arrows(read):
    floor = read(DRAWING)
    assert tour(floor, "A2") == 4 * 1.5
    assert tour(floor, "B3") == 8 * 1.5
    assert tour(floor, "B2") == tour(floor, "B1") == 14 * 1.5


def test_the_first_row_is_the_top_of_the_floor(read):
    network = read(DRAWING).layout.network
    places = dict(zip(network.names, network.points, strict=True))
    assert (places["B6"], places["E2"]) == ((1.5, 1.5), (6, 7.5))
    assert network.racks == ((2.25, 2.25, 5.25, 6.75),)


def test_tours_end_at_the_finish(read):
    assert tour(read("START . . finish\n# A # #"), "A") == 3 * 1.5


def test_a_rack_that_is_open_on_both_sides_takes_the_nearer_unless_an_arrow_says(read):
    floor = read(". . . \n . A . \n . B→ . \n . C . \n START . .")
    assert stands(floor) == {"A": "A2", "B": "C3", "C": "A4"}


@pytest.mark.parametrize(
    ("save", "options"),
    [
        *((save, {}) for save in WORKBOOKS),
        (save_csv, {"separator": ";"}),
        (save_csv, {"separator": "\t", "encoding": "utf-16"}),
    ],
)
@pytest.mark.parametrize("drawing", [DRAWING, ". . . .\n. . . .\n. A,B . C\n. # START #"])
def test_every_kind_of_file_gives_the_same_floor(read, drawing, save, options):
    expected, floor = read(drawing), read(drawing, save, **options)
    assert (floor.layout, stands(floor)) == (expected.layout, stands(expected))


@pytest.mark.parametrize("save", WORKBOOKS)
def test_a_merged_cell_is_no_walkway(read, save):
    floor = read(". . . . #\n. # . . A\n. . . . #\n. START . . #", save, merged=(1, 2, 1, 2))
    assert not {"B2", "C2", "B3", "C3"} & set(floor.layout.network.names)


@pytest.mark.parametrize(
    ("row", "message"),
    [("", "the line is empty"), (",B1,B2,#", "4 cells where most rows have 3")],
)
def test_a_line_that_may_be_a_slip_is_refused(tmp_path, row, message):
    (tmp_path / "floor.csv").write_text(f"\nSTART,A1,#\n{row}\n,A2,#\n,A3,#\n,A4,#\n\n")
    with pytest.raises(InputError, match=f"line 3: {message}"):
        read_layout({"map": {"file": tmp_path / "floor.csv", "cell": 1}})


def test_a_walled_in_bin_is_named(read):
    floor = read("START A # . B\n. . # . .")
    with pytest.raises(UnreachableBin, match="bin 'B' cannot be reached from the start"):
        floor.find_bin("B")


@pytest.mark.parametrize(
    ("drawing", "message"),
    [
        (". A", "no cell says START"),
        ("START #", "no cell names a bin"),
        ("START A START", "cell C1: START is also in cell A1"),
        ("START X\n. .\nA X", "cell B3: bin 'X' is also in cell B1; a wall is written #"),
        ("START . End\nA # #", "cell C1: 'End' would be read as a bin; write FINISH"),
        ("START ? A", "cell B1: this is no bin's name, no wall"),
        ("START < FINISH\nA # #", "no walkway leads from the start to the finish"),
        ("START A" + " ." * 400 + "\n#" * 300, "at most 100,000 cells"),
    ],
)
def test_a_fault_names_its_cell_and_cause(read, drawing, message):
    with pytest.raises(InputError, match=message):
        read(drawing)
