from collections import Counter

import pytest

from pickwave._readers import read_wave
from pickwave._synthetic import Recipe, wave_files
from pickwave_common.errors import InputError
from tests.support import ROOT, run_cli


def generated(folder, **settings):
    files = wave_files(Recipe(**settings))
    for name, text in files.items():
        (folder / name).write_text(text)
    stock = folder / "stock.csv" if "stock.csv" in files else None
    return read_wave(folder / "orders.csv", layout=folder / "layout.toml", stock=stock)


def test_the_example_is_what_its_seed_gives():
    for name, text in wave_files(Recipe(orders=60, seed=1)).items():
        assert (ROOT / "examples/grocery" / name).read_text() == text
    assert wave_files(Recipe(orders=60, seed=2)) != wave_files(Recipe(orders=60, seed=1))


def test_a_wave_has_the_size_asked_for_and_skewed_demand(tmp_path):
    wave = generated(tmp_path, orders=1500, aisles=30, blocks=3, order_lines=5)
    assert (len(wave.orders), len(wave.layout.aisles), wave.layout.num_blocks) == (1500, 30, 3)
    picks = Counter(line.sku for order in wave.orders for line in order.lines)
    assert picks.total() / 1500 == pytest.approx(5, rel=0.05)
    fifth = 30 * 3 * 12 * 3 // 5
    assert sum(count for _, count in picks.most_common(fifth)) > 0.6 * picks.total()


def test_every_order_fits_even_a_tiny_trolley(tmp_path):
    wave = generated(tmp_path, orders=200, baskets=1, basket_units=9)
    assert max(sum(line.quantity for line in order.lines) for order in wave.orders) == 9


def test_a_hall_of_one_bin_still_gives_a_wave(tmp_path):
    tiny = {"aisles": 1, "blocks": 1, "slots_per_block": 1, "levels": 1, "order_lines": 1}
    assert len(generated(tmp_path, orders=3, **tiny).orders) == 3


def test_scattered_stock_covers_the_demand(tmp_path):
    wave = generated(tmp_path, orders=200, bins_per_product=3)
    demand = Counter()
    for line in (line for order in wave.orders for line in order.lines):
        demand[line.sku] += line.quantity
    assert {len(wave.stock[sku]) for sku in demand} == {3}
    assert all(sum(s.quantity for s in wave.stock[sku]) >= demand[sku] for sku in demand)
    assert any(max(s.quantity for s in wave.stock[sku]) < demand[sku] for sku in demand)


@pytest.mark.parametrize(
    "settings",
    [
        {"orders": 10**9},
        {"aisles": 10**9},
        {"aisles": 2001},
        {"order_lines": 500},
        {"order_lines": float("nan")},
        {"bins_per_product": 10**6},
    ],
    ids=str,
)
def test_a_wave_past_the_limits_is_refused(settings):
    with pytest.raises(InputError):
        wave_files(Recipe(**{"orders": 1} | settings))


def test_generate_replaces_files_only_when_forced(tmp_path):
    (tmp_path / "layout.toml").write_text("mine")
    refused = run_cli("generate", "--out", tmp_path)
    assert (refused.returncode, "--force" in refused.stderr) == (2, True)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"layout.toml": "mine"}

    assert run_cli("generate", "--orders", 5, "--out", tmp_path, "--force").returncode == 0
    written = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert written == wave_files(Recipe(orders=5))


def test_no_file_is_written_if_one_cannot_be(tmp_path):
    (tmp_path / "orders.csv").mkdir()
    assert run_cli("generate", "--out", tmp_path, "--force").returncode == 2
    assert [path.name for path in tmp_path.iterdir()] == ["orders.csv"]
