"""A column that may change what is picked is asked about, and each answer does what it says."""

import pytest

from pickwave_common.errors import QuestionError
from tests.readers.samples import advice_in, keywords_of, table

STOCK = "sku,bin|a,A-01-1|b,B-01-1|c,C-01-1"
TWO_A = "order,sku,qty|1,a,2"


def picks(desk, orders, stock, **keywords):
    """Each line as its product, quantity and aisle; ? where the solver is to choose the bin."""
    lines = desk.lines(table(orders), table(stock), **keywords)
    return " ".join(f"{sku}{quantity}{(bin or '?')[0]}" for _, sku, quantity, bin in lines)


def with_column(header, *cells):
    rows = (f"{n},{sku},5,{cell}" for n, (sku, cell) in enumerate(zip("abc", cells, strict=False)))
    return "|".join([f"order,sku,qty,{header}", *rows])


def in_bins(*bins):
    return with_column("bin", *bins)


# The orders, the stock, the column asked about, and the picks that follow from each answer.
QUESTIONS = [
    (with_column("Status", 10, 90), STOCK, "Status", ["a5A", "b5B"]),
    (with_column("Stat", "O", "C"), STOCK, "Stat", ["a5A", "b5B"]),
    (with_column("Status", "Open", "Odd", "Done"), STOCK, "Status", ["a5A", "a5A b5B"]),
    (with_column("Status", "Open", '"Odd, it\'s ""x"""'), STOCK, "Status", ["a5A", "a5A b5B"]),
    (with_column("Status", "Open", "\x1b[2J"), STOCK, "Status", ["a5A", "a5A b5B"]),
    (with_column("Status", "Open", "Part shipped"), STOCK, "Status", ["a5A", "a5A b5B"]),
    (with_column("Status", "Processing", "Pending"), STOCK, "Status", ["a5A", "a5A b5B"]),
    (with_column("Status", "CONFIRMATION_PRINTED", "CLOSED"), STOCK, "Status", ["", "a5A"]),
    (with_column("Phase", "open", "shipped"), STOCK, "Phase", ["a5A", "a5A b5B"]),
    (with_column("Line", "open", "cancelled"), STOCK, "Line", ["a5A", "a5A b5B"]),
    (with_column("QC status", "OK", "Failed"), STOCK, "QC status", ["a5A", "a5A b5B"]),
    (with_column("Payment", "paid", "unpaid"), STOCK, "Payment", ["a5A", "a5A b5B"]),
    (with_column("Refund amount", "0.00", "4.50"), STOCK, "Refund amount", ["a5A", "a5A b5B"]),
    (with_column("Tracking no", "", "1Z99"), STOCK, "Tracking no", ["a5A", "a5A b5B"]),
    (with_column("Ship date", "", "2026-03-16"), STOCK, "Ship date", ["a5A", "a5A b5B"]),
    (with_column("Order type", "ZOR", "ZRE"), STOCK, "Order type", ["a5A", "b5B"]),
    (with_column("Line type", 1, 7), STOCK, "Line type", ["a5A", "b5B"]),
    (with_column("Product type", "Tea", "Gift card"), STOCK, "Product type", ["a5A", "a5A b5B"]),
    (with_column("Picked", 0, 1), STOCK, "Picked", ["a5A", "a5A b4B"]),
    (with_column("Backordered", 3, 0), STOCK, "Backordered", ["a2A b5B", "a3A", "a5A b5B"]),
    (with_column("Amount shipped", 3, 0), STOCK, "Amount shipped", ["a2A b5B", "a3A", "a5A b5B"]),
    (with_column("XYZ", 5, 0), STOCK, "XYZ", ["b5B", "a5A", "a5A b5B"]),
    (with_column("Open", 1, 0), STOCK, "Open", ["a5A", "a1A"]),
    (with_column("Unit", 6, 1), STOCK, "Unit", ["a30A b5B", "a5A b5B"]),
    (with_column("% Delivered", 0, 40, 100), STOCK, "% Delivered", ["a5A", "a5A b5B"]),
    (with_column("Invoice status", "Paid", "Void"), STOCK, "Invoice status", ["a5A", "a5A b5B"]),
    (with_column("Статус", "Принят", "Закрыт"), STOCK, "Статус", ["a5A", "b5B"]),
    (with_column("Removed", "no", "yes"), STOCK, "Removed", ["a5A", "b5B", "a5A b5B"]),
    (with_column("OK to ship", "N", "Y"), STOCK, "OK to ship", ["a5A", "b5B", "a5A b5B"]),
    (with_column("Optional", "no", "yes"), STOCK, "Optional", ["a5A", "b5B", "a5A b5B"]),
    (with_column("Is current", "N", "Y"), STOCK, "Is current", ["a5A", "b5B", "a5A b5B"]),
    (with_column("Photo approved", "Y", "N"), STOCK, "Photo approved", ["a5A", "a5A b5B"]),
    (with_column("Fraud check", "Passed", "Failed"), STOCK, "Fraud check", ["a5A", "a5A b5B"]),
    (with_column("Manifest no", "", "M44"), STOCK, "Manifest no", ["a5A", "a5A b5B"]),
    (with_column("Qty cancelled", 7, 0), STOCK, "Qty cancelled", ["a5A b5B", "b5B"]),
    ("order,sku,qty,SKU 2,Qty 2|1,a,5,b,3", STOCK, "Qty 2", ["a5A"]),
    (with_column("Item 2", "c", ""), STOCK, "Item 2", ["a5A b5B"]),
    (with_column("Substitute SKU", "", "b2"), STOCK, "Substitute SKU", ["a5A b5B"]),
    (with_column("Ersatzartikel", "c", "b"), STOCK, "Ersatzartikel", ["a5A b5B"]),
    ("order,Revision,sku,qty|1,1,a,5|1,2,a,2", STOCK, "Revision", ["a7A"]),
    ("order,Line no,sku,qty,Tag|1,1,a,5,x|1,1,a,5,y", STOCK, "Line no", ["a10A"]),
    (with_column("Flag", "", "X"), STOCK, "Flag", ["a5A", "b5B", "a5A b5B"]),
    (with_column("Jelölve", "Nem", "Igen"), STOCK, "Jelölve", ["a5A", "b5B", "a5A b5B"]),
    (with_column("Confirmed", "Y", "N"), STOCK, "Confirmed", ["a5A", "b5B", "a5A b5B"]),
    (with_column("Fulfilled by", "Seller", "FBA"), STOCK, "Fulfilled by", ["a5A", "a5A b5B"]),
    (with_column("Direction", "OUT", "IN"), STOCK, "Direction", ["a5A", "a5A b5B"]),
    (with_column("Flow", "Sale", "Return"), STOCK, "Flow", ["a5A", "a5A b5B"]),
    (with_column("Doc type", "Order", "Invoice"), STOCK, "Doc type", ["a5A", "a5A b5B"]),
    (with_column("State", "OP", "CN"), STOCK, "State", ["a5A", "b5B"]),
    (with_column("Ship state", "ready", "shipped"), STOCK, "Ship state", ["a5A", "a5A b5B"]),
    (
        with_column("Shipped qty,Void release", "0,N", "0,Y"),
        STOCK,
        "Void release",
        ["a5A", "a5A b5B"],
    ),
    (with_column("Cancel requested", "N", "Y"), STOCK, "Cancel requested", ["a5A", "a5A b5B"]),
    (with_column("Goods issue", "", "16.03.2026"), STOCK, "Goods issue", ["a5A", "a5A b5B"]),
    (with_column("B/O", 3, 0), STOCK, "B/O", ["a2A b5B", "a3A", "a5A b5B"]),
    ("order,sku,qty,Cartons|1,a,5,0|1,b,0,2", STOCK, "Cartons", ["a5A"]),
    ("order,SKU,Offer SKU,qty|1,M1,a,5", STOCK, "Offer SKU", ["a5A"]),
    (with_column("Origin", "Warehouse 1", "Warehouse 2"), STOCK, "Origin", ["a5A", "b5B"]),
    (with_column("Total units", 5, 30), STOCK, "Total units", ["a5A b30B", "a5A b5B"]),
    (with_column("Multipack", 1, 6), STOCK, "Multipack", ["a5A b30B", "a5A b5B"]),
    (with_column("Activity", "Pick", "Replenish"), STOCK, "Activity", ["a5A", "a5A b5B"]),
    (with_column("Picked", "", "0/5"), STOCK, "Picked", ["a5A", "a5A b5B"]),
    (with_column("UOM", "Box"), "sku,bin,Pieces|a,A-01-1,99", "UOM", ["a30A", "a5A"]),
    (TWO_A, "sku,bin,No. of units|a,A-01-1,0|a,B-01-1,5", "No. of units", ["a2?", "a2?"]),
    (TWO_A, "sku,bin,Kogus|a,A-01-1,0 pcs|a,B-01-1,5 pcs", "Kogus", ["a2?", "a2?"]),
    (TWO_A, "sku,bin,Level|a,A-01-1,0|a,B-01-1,50", "Level", ["a2?", "a2?"]),
    (with_column("Ship from", "Leeds", "York"), STOCK, "Ship from", ["a5A", "b5B"]),
    (with_column("Qty to pick,Qty picked", "5,3"), STOCK, "Qty picked", ["a2A", "a5A"]),
    ("order,sku,Pick qty,Picked qty|1,a,5,3", STOCK, "Picked qty", ["a2A", "a5A"]),
    (with_column("Open qty,Qty to ship", "3,2"), STOCK, "Qty to ship", ["a3A", "a2A"]),
    (with_column("Pack size", 6, 1), STOCK, "Pack size", ["a30A b5B", "a5A b5B"]),
    (with_column("UOM", "Box", "EA"), STOCK, "UOM", ["a30A b5B", "a5A b5B"]),
    (with_column("UOM", "Box"), "sku,bin,uom|a,A-01-1,EA", "UOM", ["a30A"]),
    (with_column("Warehouse", "North", "South"), STOCK, "Warehouse", ["a5A", "b5B"]),
    (with_column("bin,Zone", "A-01-1,Dry", "A-01-1,Cold"), "", "Zone", ["a5A", "b5A"]),
    (in_bins("WH1-A-01-1", "WH2-B-01-1"), "", "bin", ["a5A", "b5B"]),
    (in_bins("A-01-1 (LON)", "a-1-1 (MAN)"), "", "bin", ["a5A", "b5A"]),
    (in_bins("A-01-1", "Mezzanine A-01-1"), "", "bin", ["a5A", "b5A", "a5A b5A"]),
    (in_bins("Pick/A-01-1", "Quarantine/B-01-1"), "", "bin", ["a5A", "a5A b5B"]),
    ("order,sku,qty|1,a,5|,b,5", STOCK, "order", ["a5A b5B"]),
    ("order,Code,Description,qty,bin|1,a,Tea,5,A-01-1", "", "Code", ["a5A", "Tea5A"]),
    (TWO_A, "sku,bin,Kogus|a,A-01-1,0|a,B-01-1,5", "Kogus", ["a2?", "a2?"]),
    (TWO_A, "sku,bin,Amount|a,A-01-1,0|a,B-01-1,5", "Amount", ["a2?", "a2?"]),
    (TWO_A, "sku,bin,Status|a,A-01-1,X9|a,B-01-1,OK", "Status", ["a2B", "a2?"]),
    (TWO_A, "sku,bin,Reserved for|a,A-01-1,SO-9|a,B-01-1,", "Reserved for", ["a2B", "a2?"]),
    (TWO_A, "sku,bin,Owner|a,A-01-1,Acme|a,B-01-1,Bolt", "Owner", ["a2A", "a2B", "a2?"]),
    (TWO_A, "sku,bin,Grade|a,A-01-1,B-stock|a,B-01-1,A", "Grade", ["a2B", "a2?"]),
    (TWO_A, "sku,bin,Zone|a,A-01-1,Goods in|a,B-01-1,Pick", "Zone", ["a2B", "a2?"]),
    (TWO_A, "sku,bin,Sales order|a,A-01-1,SO-9|a,B-01-1,", "Sales order", ["a2B", "a2?"]),
    (TWO_A, "sku,bin,qty,Zárolt|a,A-01-1,9,9|a,B-01-1,9,0", "Zárolt", ["a2?", "a2?", "a2?"]),
    (TWO_A, "sku,bin,QTY,QTYINSP|a,A-01-1,9,9|a,B-01-1,9,0", "QTYINSP", ["a2?", "a2?", "a2?"]),
    (TWO_A, "sku,bin,Written off|a,A-01-1,Y|a,B-01-1,N", "Written off", ["a2B", "a2A", "a2?"]),
    (TWO_A, "sku,bin,Special stock|a,A-01-1,K|a,B-01-1,", "Special stock", ["a2B", "a2?"]),
    (TWO_A, "sku,bin,Store|a,A-01-1,Leeds|a,B-01-1,York", "Store", ["a2A", "a2B"]),
    (TWO_A, "sku,bin,Size|a,A-01-1,S|a,B-01-1,M", "Size", ["a2?"]),
    (TWO_A, "sku,bin,On hand,Available|a,A-01-1,5,1", "Available", ["a2A", ""]),
    (TWO_A, "sku,bin,On hand,Allocated|a,A-01-1,5,4", "Allocated", ["a2A", ""]),
]


@pytest.mark.parametrize(("orders", "stock", "column", "results"), QUESTIONS)
def test_each_answer_settles_its_question(desk, orders, stock, column, results):
    with pytest.raises(QuestionError) as asked:
        picks(desk, orders, stock or None, skip_bad_orders=True)
    (question,) = asked.value.questions
    assert question.column == column
    assert column in question.text
    assert "\x1b" not in str(asked.value)
    advice = advice_in(str(asked.value))
    assert advice == [answer.flags for answer in question.answers]

    by_flags = [
        keywords_of(flags.replace("=N", "=6") if "--unit" in flags else flags) for flags in advice
    ]
    assert [picks(desk, orders, stock or None, **keywords) for keywords in by_flags] == results
    for answer, result in zip(question.answers, results, strict=True):
        if None not in answer.keywords.get("units", {}).values():
            assert picks(desk, orders, stock or None, **answer.keywords) == result


def test_a_question_has_its_place_and_values_as_data(desk):
    with pytest.raises(QuestionError) as asked:
        picks(desk, with_column("Status", "Open", "Odd"), STOCK)
    (question,), (fault,) = asked.value.questions, asked.value.faults
    assert (question.line, question.values) == (3, ("Open", "Odd"))
    assert (fault.file, fault.line) == (str(desk.folder / "orders.csv"), 3)


def test_no_question_is_about_rows_that_are_left_out_anyway(desk):
    orders = with_column("Status,Warehouse,UOM", "Open,North,EA", "Cancelled,South,Box")
    assert picks(desk, orders, STOCK + "|z,Dock") == "a5A"


def test_a_misspelt_exception_settles_nothing(desk):
    with pytest.raises(QuestionError):
        picks(desk, with_column("Status", "Open", "Odd"), STOCK, exclude={"Status": "Od"})


def test_only_overrules_what_a_word_usually_means(desk):
    orders = with_column("Status", "Draft", "Open", "Done")
    assert picks(desk, orders, STOCK, only={"status": ["draft", "op*"]}) == "a5A b5B"


def test_a_filter_on_an_orders_own_column_takes_all_its_lines(desk):
    orders = "order,Carrier,sku,qty|1,DHL,a,1|1,,b,1|2,UPS,a,2|2,,c,2"
    assert picks(desk, orders, STOCK, only={"Carrier": "UPS"}) == "a2A c2C"


def test_a_filter_on_no_column_is_refused(desk):
    message = desk.refusal(table(with_column("Status", "Open")), only={"Staus": "Open"})
    assert "no column 'Staus'; did you mean 'Status'?" in message


def test_a_line_that_is_not_in_stock_may_be_left_out_without_its_order(desk):
    orders = "order,sku,qty|1,a,2|1,WRAP,1"
    assert "add --except sku=WRAP" in desk.refusal(table(orders), table(STOCK))
    assert picks(desk, orders, STOCK, exclude={"sku": "WRAP"}) == "a2A"


def test_naming_a_quantity_that_was_not_recognised_does_not_hide_what_is_shipped(desk):
    orders, named = "order,sku,Rel qty,Shipped qty|1,a,5,3", {"quantity": "Rel qty"}
    with pytest.raises(QuestionError) as asked:
        picks(desk, orders, STOCK, columns=named)
    less_shipped = asked.value.questions[0].answers[0].keywords
    assert picks(desk, orders, STOCK, **less_shipped) == "a2A"


def test_in_an_unknown_language_any_flag_is_asked_about(desk):
    orders = "Tellimus,Toode,Kogus,Tuhistatud|1,a,5,0|2,b,5,1"
    columns = {"order": "Tellimus", "sku": "Toode", "quantity": "Kogus"}
    assert "Tuhistatud" in desk.refusal(table(orders), table(STOCK), columns=columns)
