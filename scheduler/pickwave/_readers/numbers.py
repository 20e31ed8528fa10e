"""Columns of numbers."""

from pathlib import Path


def read_numbers(cells: list[tuple[int, str]], path: Path, column: str) -> list[float]:
    return [float(text) for _, text in cells]
