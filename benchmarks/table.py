"""Markdown tables, printed a row at a time so that a long run shows its progress."""


def print_header(*names: str) -> None:
    print()
    print_row(*names)
    print_row(*["---"] * len(names))


def print_row(*cells: object) -> None:
    texts = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells)
    print(f"| {' | '.join(texts)} |", flush=True)


def percent_above(ours: float, published: float) -> float:
    return 100 * (ours / published - 1)
