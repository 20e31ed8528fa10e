"""Rows that name more than one product: a second line beside the first, or a substitute."""

from pickwave._readers.answers import answer
from pickwave._readers.orders.cell_values import numbers_in, sample
from pickwave._readers.orders.export import Export
from pickwave._readers.orders.products import Products
from pickwave._readers.orders.vocabulary import header_words as hw
from pickwave._readers.orders.vocabulary.header_roles import OTHER, UNKNOWN
from pickwave._readers.orders.vocabulary.states import is_unset, is_yes
from pickwave._readers.orders.vocabulary.words import Phrase, words_of
from pickwave._readers.problems import quote, quote_all
from pickwave._readers.tables.table import Column


def ask_about_further_quantities(export: Export, quantity: Column) -> bool:
    """A row with SKU 2 and Qty 2 holds a second line. True if there is such a row."""
    numbered = [
        (column, words[-1], words[:-1])
        for column in export.table.columns.values()
        if column.position in export.roles and column is not quantity
        if (words := export.header_words(column)) and words[-1].isdecimal()
    ]
    products = {number for _, number, subject in numbered if hw.PRODUCT.covers(subject)}
    for column, number, subject in numbered:
        is_a_line = number in products and hw.QUANTITY.any_in(subject)
        if is_a_line and any(numbers_in(sample(column))):
            text = (
                f"{quote(column.name)} seems to count a further product in the same row; give "
                "each product a row of its own"
            )
            label = f"pick {quote(quantity.name)} alone"
            export.table.ask(column, text, [answer(label, ignore=[export.flag_name(column)])])
            return True
    return False


def ask_about_further_products(products: Products, stocked: set[str]) -> None:
    """Ask about a Substitute SKU, and about an Item 2 that has no quantity of its own."""
    export = products.export
    for column in export.columns(UNKNOWN, OTHER):
        if column.position in export.settled or column.position not in export.varied:
            continue
        words = export.header_words(column)
        if _is_of_substitutes(words):
            _ask(products, column, _other_codes(products, column), "may be wanted instead")
        elif _is_of_a_further_product(export, words):
            # A product's second code, such as its barcode, is no other row's product.
            known = {*stocked, *products.skus}
            others = [code for code in _other_codes(products, column) if code in known]
            _ask(products, column, others, "may be wanted as well")


def _is_of_substitutes(words: Phrase) -> bool:
    subject = hw.SUBSTITUTE.without(words)
    return subject != words and not hw.IDENTIFIER.without(hw.PRODUCT.without(subject))


def _is_of_a_further_product(export: Export, words: Phrase) -> bool:
    """Whether the header is like Item 2, and there is none like Qty 2."""
    if not (hw.PRODUCT.covers(words[:-1]) and words[-1].isdecimal()):
        return False
    headers = map(words_of, export.table.header.names)
    return not any(other[-1:] == words[-1:] and hw.QUANTITY.any_in(other) for other in headers)


def _other_codes(products: Products, column: Column) -> list[str]:
    """The column's distinct cells that are not their own row's product, nor a yes or no."""
    pairs = zip(column.cells, products.skus, strict=True)
    cells = dict.fromkeys(cell for cell, sku in pairs if cell != sku)
    return [cell for cell in cells if not is_unset(cell) and not is_yes(cell)]


def _ask(products: Products, column: Column, codes: list[str], doubt: str) -> None:
    if not codes:
        return
    export, own = products.export, quote(products.column.name)
    text = (
        f"{quote(column.name)} holds {quote_all(codes)}, which {doubt}; if so, put each product "
        f"to pick under {own}, in a row of its own"
    )
    as_it_stands = answer(f"pick {own} alone", ignore=[export.flag_name(column)])
    export.table.ask(column, text, [as_it_stands], column.cells.index(codes[0]))
