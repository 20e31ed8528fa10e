"""A row of units under the header."""

import pytest

from pickwave._readers.tables.unit_row import read_units
from tests.readers.samples import EXPECTED, HEADER, PLAIN


@pytest.mark.parametrize("units", [",,pcs,", "-,,-,", "-,-,[ea],-", "(text),(text),(Stk.),(text)"])
def test_a_row_of_units_is_no_line(desk, units):
    assert desk.lines(PLAIN.replace(HEADER, f"{HEADER}{units}\n")) == EXPECTED


def test_a_line_with_a_unit_for_its_quantity_is_still_a_fault(desk):
    assert "line 2: quantity 'pcs'" in desk.refusal(f"{HEADER}1,a,pcs,A-01-1\n2,a,1,A-01-1\n")


def test_each_column_gets_its_unit():
    texts = {0: ["", "1001"], 1: ["[boxes]", "2"], 2: ["in g", "250"], 3: ["m³", "0,1"]}
    assert read_units(texts, in_roles=[0, 1, 2]) == {1: "boxes", 2: "g", 3: "m³"}
