"""A column of priorities, in words or numbers."""

from pickwave._readers.answers import answer
from pickwave._readers.problems import quote, quote_all
from pickwave._readers.settings import Settings
from pickwave._readers.tables.table import Column, Table

Urgency = dict[str, float]
"""For each text of a column, a number that is lower the more urgent it is."""

_WORDS: Urgency = {
    word: level
    for level, words in enumerate(
        ("very urgent,critical", "urgent,rush,express", "high", "normal,medium,standard,", "low")
    )
    for word in words.split(",")
} | {"not urgent": 4}


def read_priorities(table: Table, column: Column, orders: list[str], given: Settings) -> Urgency:
    """The urgency of each text. Raises nothing: doubts and faults go to the table's problems."""
    texts = [text for text in dict.fromkeys(column.cells) if text]
    urgent = (given.urgent or "").strip().lower()
    numbers = zip(column.cells, table.numbers(column, given.decimal)[0], strict=True)
    known = {text: value for text, value in numbers if value is not None}

    if urgent and not (urgent in ("low", "high") and known):
        listed = [word.strip() for word in urgent.split(",")]
        urgency: Urgency = {t: listed.index(t.lower()) for t in texts if t.lower() in listed}
        fault, reading = "is not listed in --urgent", f"in the order {', '.join(listed)}"
    elif urgent:
        urgency = {text: value if urgent == "low" else -value for text, value in known.items()}
        fault, reading = "is not a number", f"with {urgent} numbers first"
    elif all(text.lower() in _WORDS for text in texts):
        urgency = {text: _WORDS[text.lower()] for text in (*texts, "")}
        fault, reading = "", f"in the order {', '.join(sorted(texts, key=urgency.__getitem__))}"
    else:
        with_one = {order for order, text in zip(orders, column.cells, strict=True) if text}
        if len(texts) > 1 or with_one != set(orders):
            _ask_direction(table, column, texts, numeric=bool(known))
        return {}
    blame_cells(table, column, orders, {text: fault for text in texts if text not in urgency})
    table.remark(f"priorities go {reading[:200]}")
    return urgency


def _ask_direction(table: Table, column: Column, texts: list[str], numeric: bool) -> None:
    question = f"the file does not tell how urgent {column.name} {quote_all(texts)} is"
    answers = [answer(f"put {end} numbers first", urgent=end) for end in ("low", "high")]
    if not numeric:
        question += "; list them from most to least urgent with --urgent FIRST,SECOND,..."
        answers = []
    answers.append(answer("ignore the column", columns={"priority": None}))
    table.ask(column, question, answers, column.cells.index(texts[0]))


def blame_cells(table: Table, column: Column, orders: list[str], faults: dict[str, str]) -> None:
    """Report each cell whose text is among the `faults`, against its row's order."""
    for row, text in enumerate(column.cells if faults else ()):
        if text in faults:
            table.fault(row, f"{column.name} {quote(text)} {faults[text]}", orders[row])
