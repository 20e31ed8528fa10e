"""Questions about the columns that may hold how much is to be picked, or how much was."""

import math

from pickwave._readers.answers import answer
from pickwave._readers.orders.cell_values import is_share, numbers_in, sample
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.quantities import NET_ROLES, ROUNDING, Quantities
from pickwave._readers.orders.rows.further_products import ask_about_further_quantities
from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.orders.vocabulary.header_roles import UNKNOWN
from pickwave._readers.problems import quote, quote_all
from pickwave._readers.tables.numbers import parse_numbers
from pickwave._readers.tables.table import Column

_QUANTITY_ROLES = (*NET_ROLES, "quantity", "base_quantity")


def ask_about_quantities(quantities: Quantities) -> None:
    """Ask whatever the remaining rows leave in doubt."""
    export, column = quantities.export, quantities.column
    if not column or not export.table.lines:
        return
    if ask_about_further_quantities(export, column):
        return
    _ask_about_ones(quantities)
    _ask_about_packs_beside_none(quantities, column)
    if _was_chosen_among_others(export, column):
        return
    if "outstanding" not in export.given:
        _ask_if_outstanding_differ(quantities)
        _ask_if_done_is_still_in_it(quantities, column)
    _ask_about_pieces(quantities, column)
    doubtful = export.columns("other_quantity")
    if not export.tells_outstanding():
        doubtful += export.columns("billed_quantity")
        doubtful += [c for c in export.columns(UNKNOWN) if _looks_like_a_share(quantities, c)]
    for other in doubtful:
        _ask_about_other(quantities, other, column)


def _was_chosen_among_others(export: Export, quantity: Column) -> bool:
    """Whoever overrules the column that would be read has seen the others, and needs no question.

    That does not hold for one who names a column because none was recognised.
    """
    role = export.role_by_header(quantity)
    overruled = "quantity" in export.plan.clear or role == "outstanding"
    return "quantity" in export.given and role in _QUANTITY_ROLES and overruled


def _ask_about_packs_beside_none(quantities: Quantities, quantity: Column) -> None:
    """A line of no pieces and two cartons is not one of nothing."""
    for column in quantities.packs_beside_none:
        text = (
            f"{quote(column.name)} is above zero where {quote(quantity.name)} is zero; if the two "
            "add up, give their sum in one column"
        )
        label = f"pick {quote(quantity.name)} alone"
        export = quantities.export
        export.table.ask(column, text, [answer(label, ignore=[export.flag_name(column)])])


def _ask_about_pieces(quantities: Quantities, quantity: Column) -> None:
    """Under Eaches or Total units, whole multiples of the quantity are the pieces in its packs."""
    export = quantities.export
    for column in export.columns(UNKNOWN) if not any(quantities.factors) else ():
        if not hw.BASE_UNIT.covers(export.header_words(column)):
            continue
        values = parse_numbers(column.cells, column.name).values
        pairs = set(zip(values, quantities.ordered, strict=True))
        multiples = {(pieces or 0) / ordered for pieces, ordered in pairs if ordered}
        if multiples - {1} and all(times >= 1 and times % 1 == 0 for times in multiples):
            name = quote(column.name)
            answers = [
                answer(f"pick what {name} says", columns={"quantity": column.name}),
                answer("pick as if it were not there", ignore=[export.flag_name(column)]),
            ]
            export.table.ask(column, f"{name} is a multiple of {quote(quantity.name)}", answers)


def _ask_if_outstanding_differ(quantities: Quantities) -> None:
    export = quantities.export
    differing = [
        column
        for column in export.columns("outstanding")
        if column not in quantities.sources
        if not _agree(quantities.in_ordered_unit(column), quantities.left)
    ]
    if differing and quantities.sources:
        columns = [quantities.sources[0], *differing]
        role = "quantity" if quantities.is_net else "outstanding"
        names = " and ".join(quote(column.name) for column in columns)
        answers = [answer(f"pick {quote(c.name)}", columns={role: c.name}) for c in columns]
        export.table.ask(differing[0], f"{names} could each be what is left to pick", answers)


def _ask_if_done_is_still_in_it(quantities: Quantities, quantity: Column) -> None:
    """Beside Picked, a column called To pick may be the whole task and not the rest of it."""
    export = quantities.export
    stated = quantity if quantities.is_net else next(iter(export.columns("outstanding")), None)
    if not stated:
        return
    says_what_is_left = export.role_by_header(stated) != "other_quantity"
    if quantities.is_net and says_what_is_left and "pick" not in export.header_words(stated):
        return
    for done in export.columns("done"):
        amounts = quantities.in_ordered_unit(done)
        rows = set(zip(quantities.ordered, quantities.left, amounts, strict=True))
        if any(q and left and gone and left + gone > q * (1 + ROUNDING) for q, left, gone in rows):
            text = f"{quote(stated.name)} may still include what {quote(done.name)} holds"
            less = {"quantity": quantity.name, "done": done.name}
            answers = [
                answer(f"pick {quote(quantity.name)} less {quote(done.name)}", columns=less),
                answer(f"pick {quote(stated.name)} in full", ignore=[export.flag_name(done)]),
            ]
            export.table.ask(done, text, answers)


def _ask_about_ones(quantities: Quantities) -> None:
    """Under a bare Picked or Open with only 0 and 1, a 1 may mean one unit or yes."""
    export = quantities.export
    for column in quantities.sources:
        role = export.roles.get(column.position, "")
        is_open_flag = role == "outstanding" and hw.GO_AHEAD.any_in(export.header_words(column))
        if role in export.given or export.counts(column) or not (role == "done" or is_open_flag):
            continue
        values = export.amounts(column).values
        ones = {cell for cell, value in zip(column.cells, values, strict=True) if value == 1}
        matters = any(v == 1 and q != 1 for v, q in zip(values, quantities.ordered, strict=True))
        if matters and set(values) <= {0, 1, None}:
            name = export.flag_name(column)
            as_yes = answer("leave those lines out", exclude={name: sorted(ones)})
            if is_open_flag:
                as_yes = answer(
                    "pick those lines in full", only={name: sorted(ones)}, ignore=[name]
                )
            answers = [as_yes, answer("count one unit", columns={role: column.name})]
            export.table.ask(
                column, f"under {quote(column.name)}, 1 may mean yes or one unit", answers
            )


def _looks_like_a_share(quantities: Quantities, column: Column) -> bool:
    """Whether every cell lies between zero and the quantity, as what is done or left would."""
    if not numbers_in(sample(column)):
        return False
    values = parse_numbers(column.cells, column.name).values
    pairs = {(v or 0, q or 0) for v, q in zip(values, quantities.ordered, strict=True)}
    return is_share(pairs)


def _ask_about_other(quantities: Quantities, other: Column, quantity: Column) -> None:
    export = quantities.export
    if other.position not in export.varied or other.position in export.settled:
        return
    values = quantities.in_ordered_unit(other)
    if not any(values) or _agree(values, quantities.left) or _agree(values, quantities.ordered):
        return
    pairs = zip(quantities.ordered, quantities.left, strict=True)
    if _agree(values, [(ordered or 0) - (left or 0) for ordered, left in pairs]):
        return  # It is what has been taken off already.
    name = quote(other.name)
    text = f"{name} holds {quote_all(other.cells)}, which may change how much is picked"
    answers = [
        answer(f"take it off {quote(quantity.name)}", columns={"cancelled": other.name}),
        answer(f"pick what {name} says", columns={"outstanding": other.name}),
        answer("pick as if it were not there", ignore=[export.flag_name(other)]),
    ]
    if export.role_by_header(other) == "unit":
        answers[:2] = [answer("multiply the quantity by it", columns={"factor": other.name})]
    export.table.ask(other, text, answers)


def _agree(first: list[float | None], second: list[float | None]) -> bool:
    pairs = set(zip(first, second, strict=True))
    return all(math.isclose(one or 0, other or 0, rel_tol=ROUNDING) for one, other in pairs)
