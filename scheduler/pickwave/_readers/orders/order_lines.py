"""The rows of an orders table that are still to be picked, with each one's product and quantity."""

from pickwave._readers.answers import answer
from pickwave._readers.orders.cell_roles import refine_roles
from pickwave._readers.orders.codes import read_codes
from pickwave._readers.orders.conversion import Conversion, StockUnit, header_unit, read_conversions
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.kits import Kits
from pickwave._readers.orders.places import Places
from pickwave._readers.orders.products import Products
from pickwave._readers.orders.quantities import Quantities
from pickwave._readers.orders.quantity_questions import ask_about_quantities
from pickwave._readers.orders.rows import goods, parents
from pickwave._readers.orders.rows.further_products import ask_about_further_products
from pickwave._readers.orders.rows.repeats import ask_about_repeats
from pickwave._readers.orders.rows.selection import select_rows
from pickwave._readers.orders.rows.sites import settle_sites
from pickwave._readers.orders.rows.states import RowStates
from pickwave._readers.orders.rows.work import drop_other_work
from pickwave._readers.orders.stock.table import StockTable
from pickwave._readers.orders.vocabulary.packing import packing_of
from pickwave._readers.problems import plural, quote, refusal
from pickwave._readers.tables.table import Column


class OrderLines:
    """Lists with an item for each remaining row.

    `to_pick` is in the stock's unit, which `units` names. `bins` holds the bins as written.
    `kit_shares` is the share of its kit's pieces that a part makes up, and 1 for other lines.
    """

    def __init__(
        self, export: Export, places: Places, stock: StockTable | None, kits: Kits
    ) -> None:
        self.export, self.places, self.stock, self.kits = export, places, stock, kits
        order = self._order_column()
        sku = export.main_column("sku", lambda column: self._may_be_product(column, order))
        quantity = export.main_column("quantity")
        bins = places.column(export, optional=bool(stock and stock.bins))
        self._require_bins(sku, bins)
        refine_roles(export)
        goods.drop_blank_rows(export)
        goods.drop_totals(export, quantity)
        parents.fill_down(export, order)
        self.quantities = Quantities(export, quantity)
        self.products = Products(export, sku or bins or order)

        self._leave_out_rows(order, sku, quantity, bins)
        parents.ask_about_blank_orders(export, order)
        ask_about_repeats(export, order, self.products.skus)
        ask_about_quantities(self.quantities)
        self.sites = settle_sites(export, bins, places, {})

        self.ids = export.follow(self._read_order_ids(order))
        self.bins = export.follow(list(bins.cells) if bins else [""] * len(self.ids))
        self.to_pick = export.follow([left or 0 for left in self.quantities.left])
        self.units = export.follow([""] * len(self.ids))
        self.kit_shares = export.follow([1.0] * len(self.ids))
        self.names_stock_unit = bool(export.columns("stock_unit"))
        self._convert_units(quantity)
        self._open_kits()

    def blame(self, row: int, cause: str, infeasible: bool = False) -> None:
        """Record a fault that spoils the row's order."""
        table = self.export.table
        table.problems.add(table.file, table.lines[row], cause, self.ids[row], infeasible)

    def _leave_out_rows(
        self, order: Column, sku: Column | None, quantity: Column | None, bins: Column | None
    ) -> None:
        """What is sure comes first, so that no question is about a row that does not count."""
        export, stock, products = self.export, self.stock, self.products
        stocked = {*self.kits, *(stock.names if stock else ())}
        states = RowStates(export, order)
        states.doubt_types_of_placed_goods(products.skus, bins, stocked)
        select_rows(export)
        drop_other_work(export, [column for column in (order, sku, bins) if column])
        if sku and quantity:
            goods.drop_rows_without_goods(export, order, sku, quantity, bins)
        products.use_names(stock.codes_by_name() if stock else {})
        goods.drop_kit_heads(self.quantities, order, products.skus, states.is_stopped)
        states.leave_out_closed()
        self.quantities.drop_finished()
        goods.drop_charges(export, products, bins, stocked)
        if stock and products.skus and not (bins and all(bins.cells)):
            products.ask_if_the_stock_has_other_codes(stocked)
        ask_about_further_products(products, stocked)
        states.ask_about_doubts()
        states.remark_on_unread_flags()

    def _order_column(self) -> Column:
        """Name, Reference and Source mean the order only in some systems' files."""
        export, top = self.export, self.export.table.header
        is_odoo = parents.has_odoo_products(export)
        column = export.main_column("order", lambda c: is_odoo or c.key == "warehouseworkid")
        if column is None:
            vague = [export.table.columns[index] for index in top.vague["order"]]
            answers = [
                answer(f"read {quote(one.name)} so, if it is", columns={"order": one.name})
                for one in vague
            ]
            text = "no column is clearly the order; name it with --column order=NAME"
            export.table.ask(vague[0], text, answers)
            raise export.problems.error()
        return column

    def _may_be_product(self, column: Column, order: Column) -> bool:
        """Beside another candidate, Item may only number each order's lines: 1, 2 or 10, 20."""
        if len(self.export.table.header.vague["sku"]) == 1 or column.key != "item":
            return True
        first_cells = dict(zip(reversed(order.cells), reversed(column.cells), strict=True))
        return not all(cell.strip("0") == "1" for cell in first_cells.values())

    def _require_bins(self, sku: Column | None, bins: Column | None) -> None:
        table, stock = self.export.table, self.stock
        if bins or not table.lines or (sku and stock and stock.bins):
            return
        advice = "give each product's bins with --stock FILE"
        if stock:
            advice = f"name the one in {stock.table.file} with --column stock.bin=NAME"
        cause = (
            "no bin column; name it with --column bin=NAME, join it from several as in "
            f"--column 'bin={{Aisle}}-{{Bay}}', or {advice}"
        )
        raise refusal(table.file, table.header.line, cause)

    def _read_order_ids(self, order: Column) -> list[str]:
        """A line of no known order cannot be left out with its order, so it stops the run."""
        table = self.export.table
        ids, faults = read_codes(table, order)
        was_asked = any(question.column == order.name for question in table.problems.questions)
        for row, code in enumerate(ids if faults else ()):
            if code in faults and (code or not was_asked):
                table.fault(row, f"{faults[code]}; every line must name its order")
        return ids

    def _convert_units(self, quantity: Column | None) -> None:
        unit_of = self.stock.unit_of if self.stock else lambda _: StockUnit()
        everywhere = header_unit(quantity) if quantity else ""
        skus, factors = self.products.skus, self.quantities.factors
        remarks = list(self.export.table.remarks)
        conversions = read_conversions(self.export, skus, factors, unit_of, everywhere)
        if self.stock and conversions and (broken := self._in_part_packs(conversions)):
            for sku in broken:
                self.stock.count_in_pieces(sku)
            self.export.table.remarks[:] = remarks
            conversions = read_conversions(self.export, skus, factors, unit_of, everywhere)
        if conversions:
            pairs = zip(self.to_pick, conversions, strict=True)
            self.to_pick[:] = [amount * conversion.factor for amount, conversion in pairs]
            self.units[:] = [conversion.unit for conversion in conversions]

    def _in_part_packs(self, conversions: list[Conversion]) -> set[str]:
        """The products of which a line would come to, say, a sixth of a box."""
        rows = zip(self.products.skus, self.to_pick, conversions, strict=True)
        return {
            sku
            for sku, amount, (factor, unit) in rows
            if factor < 1 and round(amount * factor, 6) % 1 and packing_of(unit).kind == "pack"
        }

    def _open_kits(self) -> None:
        """Give each part of a kit a row, whose bin is to come from the stock."""
        skus, kits = self.products.skus, self.kits
        opened = sum(sku in kits for sku in skus) if kits else 0
        if not opened:
            return
        parts = [(row, part) for row, sku in enumerate(skus) for part in kits.get(sku, [None])]
        self.export.keep([row for row, _ in parts])
        variants = self.products.variants().values()
        for row, (_, part) in enumerate(parts):
            if part is not None:
                counts = kits[skus[row]]
                self.to_pick[row] *= counts[part]
                self.kit_shares[row] = counts[part] / sum(counts.values())
                skus[row] = part
                for cells in (self.bins, self.units, self.products.names):
                    cells[row] = ""
                for column in variants:
                    column.cells[row] = ""
        self.export.table.remark(f"took apart the kits of {plural(opened, 'line')}")
