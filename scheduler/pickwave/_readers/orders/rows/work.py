"""Work lists, in which every pick is followed by a row that says where to put the goods."""

from pickwave._readers.answers import answer
from pickwave._readers.orders.cell_values import sample
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.orders.vocabulary.header_roles import OTHER, UNKNOWN
from pickwave._readers.orders.vocabulary.words import any_of
from pickwave._readers.problems import quote, quote_all
from pickwave._readers.tables.header_names import header_key
from pickwave._readers.tables.table import Column

_PICKING = frozenset(("", "pick", "take", "picking", "auslagerung", "entnahme", "lagerentnahme"))
_PUTTING = frozenset(("put", "place", "einlagerung"))
# The other work types of Dynamics 365.
_OTHER_WORK = frozenset(("count", "adjustment", "custom", "quarantine", "print", "statuschange"))
_OTHER_WORK |= {"licenseplatebuild", "packtonestedlicenseplate", "qualitycheck"}


def drop_other_work(export: Export, identity: list[Column]) -> None:
    """Keep the picks. `identity` holds the columns of the order, the product and the bin."""
    action = export.main_column("action") or _column_of_tasks(export)
    if not action:
        return
    kinds = {text: header_key(text) for text in dict.fromkeys(action.cells)}
    others = [text for text, kind in kinds.items() if kind in _PUTTING | _OTHER_WORK]
    unknown = [text for text, kind in kinds.items() if kind not in _PICKING and text not in others]
    if action.position in export.kept_by_user:
        return
    if len(identity) == 3:
        export.leave_out(_breakbulk([kinds[text] for text in action.cells], identity))
    reason = f"whose {quote(action.name)} is not a pick"
    export.leave_out_cells(action, dict.fromkeys(others, reason))
    if unknown and action.position not in export.settled:
        picks = [text for text, kind in kinds.items() if kind in _PICKING]
        name = export.flag_name(action)
        answers = [answer(f"pick {quote(text)}", only={name: [*picks, text]}) for text in unknown]
        if picks:
            answers.insert(0, answer("leave them out", only={name: picks}))
        text = f"{action.name} {quote_all(unknown)} is neither Pick nor Put"
        export.table.ask(action, text, answers, action.cells.index(unknown[0]), several=True)


def _column_of_tasks(export: Export) -> Column | None:
    """One such as Task type or Activity, in which some cells say Pick."""
    for column in export.columns(UNKNOWN, OTHER, "line_type", "order_type", "product_type"):
        words = export.header_words(column)
        if hw.OF_A_TASK.any_in(words) and not any_of(words, hw.STORAGE, hw.SITE, hw.ZONE):
            kinds = set(map(header_key, sample(column)))
            if kinds & _PICKING - {""} and len(kinds) > 1:
                export.mark_read("action", column)
                return column
    return None


def _breakbulk(kinds: list[str], identity: list[Column]) -> list[str | None]:
    """A box that is taken and put back into its own bin as pieces is opened, not picked."""
    rows = list(zip(*(column.cells for column in identity), strict=True))
    reasons: list[str | None] = [None] * len(rows)
    for row in range(len(rows) - 1):
        put_back = kinds[row + 1] in _PUTTING and rows[row] == rows[row + 1] and rows[row][-1]
        if put_back and kinds[row] in _PICKING:
            reasons[row] = "of breakbulk, whose goods go back into the same bin"
    return reasons
