"""Which product each row is of: its code, or its name where it has none, and its variant."""

import re

from pickwave._readers.answers import answer
from pickwave._readers.orders.cell_values import sample
from pickwave._readers.orders.codes import read_codes
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.headers import LINE_IDS, VARIANT_ROLES
from pickwave._readers.orders.vocabulary.header_roles import OTHER, UNKNOWN
from pickwave._readers.orders.vocabulary.states import is_unset, is_yes
from pickwave._readers.problems import quote
from pickwave._readers.tables.table import Column

_CODE_THEN_NAME = re.compile(r"\[[^\]]+\]\s(.+)")


class Products:
    """By row, the product's code and name. `faults` holds what is wrong with each bad code."""

    def __init__(self, export: Export, column: Column) -> None:
        self.export, self.column = export, column
        self.is_by_name = export.role_by_header(column) == "name"
        codes, self.faults = read_codes(export.table, column)
        self.skus = export.follow(codes)
        self.names = export.follow(self._read_names())
        self._shared_variants: dict[str, Column] = {}
        self._lots_are_stocked = False
        if self.is_by_name and "sku" not in export.given:
            self._ask_if_another_is_the_code()

    def use_names(self, code_of: dict[str, str]) -> None:
        """Let a name stand for a missing code, or the code that `code_of` has for that name."""
        if not self.is_by_name and all(self.skus):
            return
        for row, (sku, name) in enumerate(zip(self.skus, self.names, strict=True)):
            if name and (self.is_by_name or not sku):
                self.skus[row] = code_of.get(name.casefold(), name)
        if not self.is_by_name and any(self.names):
            self.export.table.remark(f"where {quote(self.column.name)} is blank, the name serves")

    def ask_if_the_stock_has_other_codes(self, stocked: set[str]) -> None:
        """A marketplace lists its own code beside the seller's, which is the one in the stock."""
        export = self.export
        if "sku" in export.given or not stocked.isdisjoint(self.skus):
            return
        for column in export.table.columns.values():
            cells = sample(column)
            if column is not self.column and 2 * len(stocked.intersection(cells)) > len(cells):
                text = (
                    f"the stock has no product of {quote(self.column.name)}, but has those of "
                    f"{quote(column.name)}"
                )
                label = f"know products by {quote(column.name)}"
                export.table.ask(column, text, [answer(label, columns={"sku": column.name})])
                return

    def variants(self) -> dict[str, Column]:
        """The columns of size, colour, variant and lot that hold anything, by role."""
        found = {}
        for role in VARIANT_ROLES:
            columns = (column for column in self.export.columns(role) if any(column.cells))
            if column := next(filter(self._is_variant, columns), None):
                found[role] = column
        return found | self._shared_variants

    def match_variants(self, stocked: "Products") -> None:
        """Find the further columns that tell apart the stock's rows of one product.

        Such as Flavour or Owner: each line's cell is in stock, and so are others of its product.
        """
        taken = self.variants().keys() & stocked.variants().keys()
        roles = (UNKNOWN, OTHER, "owner", *(role for role in VARIANT_ROLES if role not in taken))
        ours = [column for column in self.export.columns(*roles) if column.key not in LINE_IDS]
        for theirs in stocked.export.columns(*roles, "state"):
            held = stocked._pairs(theirs)
            if len(held) == len({sku for sku, _ in held}):
                continue
            for column in ours:
                pair = (self.export.roles[column.position], stocked.export.roles[theirs.position])
                role = next((role for role in pair if role in VARIANT_ROLES), "")
                headers_agree = bool(role) or column.key == theirs.key
                if _names_variants(self._pairs(column), held, headers_agree):
                    self._shared_variants[role or column.key] = column
                    stocked._shared_variants[role or column.key] = theirs
                    ours.remove(column)
                    break
        for column in self.export.columns("lot"):
            lots = (stocked._pairs(other) for other in stocked.export.columns("lot"))
            self._lots_are_stocked |= any(self._pairs(column) & held for held in lots)

    def _pairs(self, column: Column) -> set[tuple[str, str]]:
        """Each product with each of its cells that are not blank."""
        return {pair for pair in zip(self.skus, column.cells, strict=True) if pair[1]}

    def _is_variant(self, column: Column) -> bool:
        """In the orders, a batch of several products is one of picking work, and no lot."""
        export = self.export
        if export.kind == "stock" or "lot" in export.given or "batch" not in column.key:
            return True
        pairs = self._pairs(column)
        return self._lots_are_stocked or len(pairs) == len({cell for _, cell in pairs})

    def _read_names(self) -> list[str]:
        export, own = self.export, self.column
        if self.is_by_name:
            return self._with_options(own.cells)
        for column in export.columns("name"):
            # A bare Name that does not follow the code is as likely the customer's.
            is_bare = column.key == "name" and "name" not in export.given
            if any(column.cells) and (not is_bare or column.position == own.position + 1):
                export.mark_read("name", column)
                return self._with_options(_without_codes(column.cells))
        for position in export.table.header.vague.get("sku", ()):
            cells = export.table.columns[position].cells
            if position != own.position and any(" " in cell for cell in cells[:100]):
                return _without_codes(cells)
        names = _without_codes(own.cells) if "product" in own.key else own.cells
        return [name if name != cell else "" for name, cell in zip(names, own.cells, strict=True)]

    def _with_options(self, titles: list[str]) -> list[str]:
        """The names as a shop writes them in its orders: "Shirt - Red / M"."""
        system, columns = self.export.system, self.export.table.columns.values()
        options = [column.cells for column in columns if column.name in system.variant_headers]
        names, title = list(titles), ""
        for row, cells in enumerate(zip(*options, strict=True)):
            title = titles[row] or title
            chosen = " / ".join(cell for cell in cells if cell and cell != system.no_variant)
            names[row] = f"{title} - {chosen}" if chosen else title
        return names

    def _ask_if_another_is_the_code(self) -> None:
        """A column that changes exactly when the name does is likely to hold the codes."""
        names = self.column.cells
        for column in self.export.columns(UNKNOWN):
            pairs = set(zip(column.cells, names, strict=True))
            if all(column.cells) and len(pairs) == len(set(names)) == len(set(column.cells)):
                role = self.export.prefix + "sku"
                text = f"no column is clearly the product's code, which {quote(column.name)} may be"
                answers = [
                    answer(f"know products by {quote(one.name)}", columns={role: one.name})
                    for one in (column, self.column)
                ]
                self.export.table.ask(column, text, answers)
                return


def _names_variants(
    wanted: set[tuple[str, str]], held: set[tuple[str, str]], headers_agree: bool
) -> bool:
    """Whether the lines' products and cells are among the stock's, and not by chance.

    Small numbers, and yes or no, need the headers' word for it.
    """
    are_words = any(len(cell) > 2 and not (is_yes(cell) or is_unset(cell)) for _, cell in wanted)
    if are_words and headers_agree:
        return 2 * len(wanted & held) >= len(wanted)  # The others are out of stock.
    return (are_words or headers_agree) and bool(wanted) and wanted <= held


def _without_codes(cells: list[str]) -> list[str]:
    """Odoo writes a product as "[code] name"."""
    names = {
        c: match[1] for c in set(cells) if c[:1] == "[" and (match := _CODE_THEN_NAME.match(c))
    }
    return list(map(names.get, cells, cells))
