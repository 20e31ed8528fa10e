"""Leaves out the rows that a column says are not to be picked, and asks about the doubtful ones."""

from pickwave._readers.answers import answer
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.rows.cell_states import cell_states, roles_with_states
from pickwave._readers.orders.rows.unknown_columns import is_flag
from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.orders.vocabulary.header_roles import OTHER, UNKNOWN
from pickwave._readers.orders.vocabulary.states import CellStates, State
from pickwave._readers.problems import quote, quote_all
from pickwave._readers.tables.table import Column
from pickwave_common.errors import Answer

# More doubtful cells than this are dates or numbers, which nobody would list one by one.
_MOST_LISTED = 6
_STOPPED = (State.DONE, State.CANCELLED, State.REFUNDED, State.HELD)


class RowStates:
    """The columns that say something about their rows, each judged on the whole file."""

    def __init__(self, export: Export, order: Column | None = None) -> None:
        self.export = export
        self._judged = [
            (column, cell_states(export, column))
            for column in export.columns(*roles_with_states(export))
        ]
        self._has_amounts = export.tells_outstanding()
        self._line_statuses: list[tuple[Column, CellStates]] = []
        if order and any(State.PARTLY_DONE in said.values() for _, said in self._judged):
            self._line_statuses = [
                (column, said)
                for column, said in self._judged
                if export.roles[column.position] in ("state", "flag")
                and self._is_of_lines(column, order)
            ]

    def doubt_types_of_placed_goods(
        self, skus: list[str], bins: Column | None, stocked: set[str]
    ) -> None:
        """A product's type such as Gift card may be that of real goods, if they lie in a bin."""
        for column, said in self._judged:
            is_product_type = self.export.roles[column.position] == "product_type"
            if is_product_type and State.NO_GOODS in said.values():
                for row, cell in enumerate(column.cells):
                    is_placed = skus[row] in stocked or (bins and bins.cells[row])
                    if is_placed and said[cell] is State.NO_GOODS:
                        said[cell] = State.DOUBTFUL

    def is_stopped(self, row: int) -> bool:
        """Whether the row is done, cancelled or held, unless the user has chosen it."""
        return any(
            said[column.cells[row]] in _STOPPED
            for column, said in self._judged
            if column.position not in self.export.kept_by_user
        )

    def leave_out_closed(self) -> None:
        """Drop the rows that are surely done, cancelled, held, blocked or no goods."""
        export = self.export
        for column, said in self._judged:
            role = export.roles[column.position]
            closing = {state for state in said.values() if state.leaves_out}
            if role == "state" or (closing and role not in ("site", "zone")):
                export.mark_read("state", column)
            if column.position in export.kept_by_user:
                continue
            present = dict.fromkeys(column.cells if closing else ())
            reasons: dict[str, str] = {}
            for state in closing:
                cells = [cell for cell in present if said[cell] is state]
                reason = f"whose {quote(column.name)} is {quote_all(cells)} ({state})"
                reasons |= dict.fromkeys(cells, reason)
            export.leave_out_cells(column, reasons)

    def ask_about_doubts(self) -> None:
        """Ask about the rows that remain. One unknown value throughout tells no rows apart."""
        export = self.export
        for column, said in self._judged:
            if column.position in export.settled or set(said.values()) == {State.OPEN}:
                continue
            if set(said.values()) == {State.UNKNOWN} and len(said) == 1:
                continue
            present = list(dict.fromkeys(column.cells))
            doubtful = [cell for cell in present if self._is_doubtful(column, cell, said)]
            if doubtful:
                in_doubt = set(doubtful)
                self._ask(
                    column, [cell for cell in present if cell not in in_doubt], doubtful, said
                )

    def remark_on_unread_flags(self) -> None:
        """Name the columns of yes and no that were taken to change nothing."""
        export = self.export
        unread = [
            column.name
            for column, said in self._judged
            if export.roles.get(column.position) == UNKNOWN
            and column.position not in export.settled
            if set(said.values()) == {State.OPEN} and is_flag(list(said))
        ]
        if unread:
            export.table.remark(f"the yes or no under {quote_all(unread)} was not read")

    def _is_doubtful(self, column: Column, cell: str, said: CellStates) -> bool:
        if said[cell] is not State.PARTLY_DONE:
            return said[cell] is not State.OPEN
        if self._has_amounts:
            return False
        # An order that is partly done is no doubt if each of its lines has a state of its own.
        rows = [row for row, other in enumerate(column.cells) if other == cell]
        return not any(
            all(states[other.cells[row]] is State.OPEN for row in rows)
            for other, states in self._line_statuses
        )

    def _is_of_lines(self, column: Column, order: Column) -> bool:
        export = self.export
        if column.position in export.plan.child_columns:
            return True
        if hw.OF_A_LINE.any_in(export.header_words(column)):
            return True
        return len(set(zip(order.cells, column.cells, strict=True))) > len(set(order.cells))

    def _ask(self, column: Column, sound: list[str], doubtful: list[str], said: CellStates) -> None:
        export = self.export
        goal = "are still to be picked" if export.kind == "orders" else "may be drawn on"
        text = (
            f"the file does not tell whether the lines whose {quote(column.name)} is "
            f"{quote_all(doubtful)} {goal}"
        )
        if any(said[cell] is State.PARTLY_DONE for cell in doubtful):
            text += " in full, as no column gives the quantity that is left"
        if len(doubtful) > 1 and not sound:
            text += "; list all that count with commas"
        row = column.cells.index(doubtful[0])
        answers = self._answers(column, sound, doubtful, said)
        # Beyond "leave them out" and "pick them all" come the answers that take one cell each.
        has_answer_per_cell = len(doubtful) > 1 and len(answers) > (2 if sound else 1)
        export.table.ask(column, text, answers, row, several=has_answer_per_cell)

    def _answers(
        self, column: Column, sound: list[str], doubtful: list[str], said: CellStates
    ) -> list[Answer]:
        export = self.export
        name = export.flag_name(column)
        take = "pick" if export.kind == "orders" else "use"
        is_status = export.roles[column.position] in ("state", "line_type")
        listable = len(doubtful) <= _MOST_LISTED or is_status
        answers = []
        if sound and len(sound) <= _MOST_LISTED and not is_status:
            answers.append(answer("leave them out", only={name: sound}))
        elif sound or len(doubtful) == 1:
            answers.append(answer("leave them out", exclude={name: doubtful}))
        # It may be the yes that means "pick", or the blank that means "not yet done".
        is_unread = export.roles[column.position] in (UNKNOWN, OTHER)
        may_be_done = hw.MAY_BE_DONE_OR_APPROVED.any_in(export.header_words(column))
        if sound and ((is_unread and is_flag(sound + doubtful)) or may_be_done or doubtful == [""]):
            answers.append(answer(f"{take} those lines alone", only={name: doubtful}))
        if len(doubtful) > 1 and listable and export.roles[column.position] not in (UNKNOWN, OTHER):
            answers += [
                answer(
                    f"{take} {quote_all([cell])} and none of the others",
                    only={name: [*sound, cell]},
                )
                for cell in doubtful[:_MOST_LISTED]
            ]
        if not sound and len(answers) > 1:
            return answers  # They can be combined, and it is unlikely that all count.
        # --ignore would also bring back the rows that this column has left out.
        closes_rows = any(state.leaves_out for state in said.values())
        if closes_rows or (is_status and len(doubtful) <= _MOST_LISTED):
            return [*answers, answer(f"{take} them all", only={name: sound + doubtful})]
        return [*answers, answer(f"{take} them all", ignore=[name])]
