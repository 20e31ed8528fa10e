import random
from pathlib import Path

import pytest

from pickwave._readers.tables import text
from pickwave._readers.tables.text import decode, read_bytes, read_text
from pickwave_common.errors import InputError

PATH = Path("orders.csv")


def export(names):
    return "order,sku\r\n" + "".join(f"1001,{name}\r\n" for name in names.split(","))


@pytest.mark.parametrize("mark", ["", "\ufeff", "\ufeff\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_is_read_with_or_without_a_mark(encoding, mark):
    clean = export("Müsli,牛乳,🥛")
    assert decode((mark + clean).encode(encoding), PATH) == (clean, encoding)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "Müsli"),
        ("cp1252", "Größe"),
        ("cp1252", "Nº 5,10°C,€ 5,m³"),
        ("cp1252", "Crème fraîche,Jalapeños,Maçã,ÉCLAIR"),
        ("cp1250", "Żółć,Mąka,Masło,Śliwki"),
        ("cp1250", "Čokoláda,Mléko,Rýže,Těstoviny,Šťáva"),
        ("cp850", "Müsli,Käse"),
        ("mac-roman", "Müsli,Käse"),
        ("cp1251", "Молоко,Хлеб ржаной,Гречка"),
        ("cp932", "牛乳,ライ麦パン,チーズ"),
        ("gb18030", "订单号,商品,数量,库位,牛奶"),
    ],
)
def test_a_few_names_are_enough_to_tell_the_code_page(encoding, names):
    assert decode(export(names).encode(encoding), PATH)[0] == export(names)


def test_a_named_encoding_outranks_detection_but_not_a_mark():
    clean = export("Yoğurt")
    assert decode(clean.encode("cp1254"), PATH, "windows-1254") == (clean, "cp1254")
    assert decode(clean.encode("utf-8-sig"), PATH, "windows-1254") == (clean, "utf-8")


@pytest.mark.parametrize("name", ["klingon", "hex"])
def test_an_unknown_encoding_is_refused(name):
    with pytest.raises(InputError, match="unknown encoding"):
        decode(b"a", PATH, name)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (export("Müsli").encode() + "1,Käse,Öl,Maß\n".encode("cp1252"), "line 3: byte 0xE4"),
        (export("Müsli").encode() + b"1,K\xc3", "line 3: the file is cut off"),
        (export("a,b").encode("utf-16")[:-1], "line 3: the file is cut off"),
        (export("a,b\0c,d").encode(), "line 3: a zero byte"),
        (random.Random(1).randbytes(5000), "binary data"),
        (b"%PDF-1.7\n", "a PDF"),
    ],
    ids=["mixed", "cut utf-8", "cut utf-16", "zero byte", "junk", "pdf"],
)
def test_damaged_text_is_refused_with_its_cause(content, message):
    with pytest.raises(InputError, match=f"orders.csv.*{message}"):
        decode(content, PATH)


@pytest.mark.parametrize("end", [b"\n", b"\r\n", b"\r", b"\r\r\n"])
def test_line_ends_and_a_dos_end_mark_do_not_matter(tmp_path, end):
    (tmp_path / "a").write_bytes(b"1" + end + b"2" + end + b"\x1a")
    assert read_text(tmp_path / "a") == "1\n2\n"


def test_a_missing_file_a_folder_and_a_huge_file_are_refused(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(text.MAX_BYTES + 1)
    causes = {"none": "no such file", ".": "a folder", "huge": "512 MB", "huge/a": "cannot be read"}
    for name, cause in causes.items():
        with pytest.raises(InputError, match=cause):
            read_bytes(tmp_path / name)
