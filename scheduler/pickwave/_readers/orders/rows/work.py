"""Work lists, in which every pick is followed by a row that says where to put the goods."""

from pickwave._readers.answers import answer
from pickwave._readers.orders.export import Export
from pickwave._readers.problems import quote, quote_all
from pickwave._readers.tables.header_names import header_key
from pickwave._readers.tables.table import Column

_PICKING = frozenset(("", "pick", "take", "picking"))
_PUTTING = frozenset(("put", "place"))
# The other work types of Dynamics 365.
_OTHER_WORK = frozenset(("count", "adjustment", "custom", "quarantine", "print", "statuschange"))
_OTHER_WORK |= {"licenseplatebuild", "packtonestedlicenseplate", "qualitycheck"}


def drop_other_work(export: Export, identity: list[Column]) -> None:
    """Keep the picks. `identity` holds the columns of the order, the product and the bin."""
    action = export.main_column("action")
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


def _breakbulk(kinds: list[str], identity: list[Column]) -> list[str | None]:
    """A box that is taken and put back into its own bin as pieces is opened, not picked."""
    rows = list(zip(*(column.cells for column in identity), strict=True))
    reasons: list[str | None] = [None] * len(rows)
    for row in range(len(rows) - 1):
        put_back = kinds[row + 1] in _PUTTING and rows[row] == rows[row + 1] and rows[row][-1]
        if put_back and kinds[row] in _PICKING:
            reasons[row] = "of breakbulk, whose goods go back into the same bin"
    return reasons
