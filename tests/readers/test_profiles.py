"""A site's reading options, saved once."""

import shutil

import pytest

from pickwave import InputError, read_wave
from tests.readers.samples import EXPORTS, keywords_of, lines_of, table

ORDERS = table("Beleg,sku,qty,UOM,Status|1,duo,1,EA,10|2,a,1,Box,20|3,a,1,EA,90")
STOCK = table("sku,bin|a,A-01-1")


def test_a_profile_keeps_every_flag_and_moves_with_its_folder(desk, tmp_path_factory):
    files = {"orders": desk.write("o.csv", ORDERS), "stock": desk.write("s.csv", STOCK)}
    desk.write("kits.csv", table("kit,sku,quantity|duo,a,2"))
    shutil.copy(EXPORTS / "layout.toml", desk.folder)
    flags = (
        "--layout {0}/layout.toml --kits {0}/kits.csv --column order=Beleg --column due= "
        "--only Status=10,20 --unit Box=6 --save-profile {0}/site.toml"
    )
    wave = read_wave(**files, **keywords_of(flags.format(desk.folder)))
    assert lines_of(wave) == [("1", "a", 2, "A-01-1"), ("2", "a", 6, "A-01-1")]

    moved = tmp_path_factory.mktemp("elsewhere")
    for name in ("site.toml", "layout.toml", "kits.csv"):
        (desk.folder / name).rename(moved / name)
    assert read_wave(**files, profile=moved / "site.toml") == wave
    overlaid = read_wave(**files, profile=moved / "site.toml", only={"Status": "90"})
    assert lines_of(overlaid) == [("3", "a", 1, "A-01-1")]


def test_nothing_is_saved_while_a_question_is_open(desk):
    desk.refusal(ORDERS, STOCK, columns={"order": "Beleg"}, save_profile=desk.folder / "site.toml")
    assert not (desk.folder / "site.toml").exists()


@pytest.mark.parametrize(
    ("name", "cause"), [("stock.csv", "is no profile"), ("absent/site.toml", "cannot be written")]
)
def test_saving_spoils_no_other_file(desk, name, cause):
    assert cause in desk.refusal("order,sku,qty\n1,a,1\n", STOCK, save_profile=desk.folder / name)
    assert (desk.folder / "stock.csv").read_text() == STOCK


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("colums = {}", "has no key 'colums'; did you mean 'columns'"),
        ("format = 2", "format 2 is unknown"),
        ("only = 3", "only must map"),
        ("units = {Box = 0}", "above zero"),
        ("kits = 1", "must be the path"),
        ("skip_bad_orders = 'no'", "true or false"),
        ("decimal = ", "line 1"),
    ],
)
def test_a_faulty_profile_is_named_with_its_cause(desk, text, cause):
    with pytest.raises(InputError, match=r"site\.toml") as caught:
        read_wave(EXPORTS / "plain.csv", profile=desk.write("site.toml", text + "\n"))
    assert cause in str(caught.value)
