"""Exports of systems and languages with no sample of their own; headers are model-reconstructed.

In each, order 1 has 2 of `a` and 3 of `b` still to be picked, and nothing else has.
"""

# ruff: noqa: E501

import pytest

from tests.readers.samples import lines_of, unindented

STOCK = "sku,bin\na,A-01-1\nb,B-01-1\nc,C-01-1\n"
RIGHT = [("1", "a", 2, "A-01-1"), ("1", "b", 3, "B-01-1")]

UNDERSTOOD = {
    "Magento, with a configurable product and a bundle": """
        increment_id,status,state,item_id,parent_item_id,product_id,product_type,sku,name,qty_ordered,qty_invoiced,qty_shipped,qty_canceled,qty_refunded,is_virtual,is_qty_decimal,qty_backordered
        1,processing,processing,11,,70,configurable,a,Tee,5.0000,5.0000,2.0000,0.0000,1.0000,0,0,
        1,processing,processing,12,11,71,simple,a,Tee red,5.0000,5.0000,0.0000,0.0000,0.0000,0,0,
        1,processing,processing,13,,72,bundle,set,Set,1.0000,1.0000,0.0000,0.0000,0.0000,0,0,
        1,processing,processing,14,13,73,simple,b,Mug,3.0000,3.0000,0.0000,0.0000,0.0000,0,0,
        1,processing,processing,15,,74,downloadable,pdf,Guide,1.0000,1.0000,0.0000,0.0000,0.0000,1,0,
        2,holded,holded,16,,73,simple,b,Mug,1.0000,0.0000,0.0000,0.0000,0.0000,0,0,
        3,canceled,canceled,17,,73,simple,b,Mug,1.0000,0.0000,0.0000,1.0000,0.0000,0,0,
    """,
    "eBay, with an order's heading and a footer": """
        Sales Record Number,Order Number,Buyer Username,Buyer State,Item Number,Item Title,Custom Label,Quantity,Sold For,Sale Date,Paid On Date,Ship By Date,Shipped On Date,Tracking Number
        201,1,bo,OH,,,,5,,Oct-05-26,Oct-05-26,Oct-08-26,,
        201,1,bo,,3185,Tea,a,2,$1.00,Oct-05-26,,,,
        201,1,bo,,3186,Mug,b,3,$1.00,Oct-05-26,,,,
        202,2,al,NY,,,,2,,Oct-04-26,Oct-04-26,Oct-07-26,Oct-06-26,1Z9
        202,2,al,,3185,Tea,a,1,$1.00,Oct-04-26,,,,
        202,2,al,,3187,Jam,c,1,$1.00,Oct-04-26,,,,
        2 record(s) downloaded,from Oct-01-26 to Oct-07-26
        Seller ID : shop
    """,
    "Amazon, all orders": """
        amazon-order-id,merchant-order-id,order-status,fulfillment-channel,sales-channel,product-name,sku,asin,item-status,quantity,ship-city,ship-state
        1,,Unshipped,Merchant,Amazon.com,Tea,a,B01,Unshipped,2,Reno,NV
        1,,Unshipped,Merchant,Amazon.com,Mug,b,B02,Unshipped,3,Reno,NV
        2,,Pending,Merchant,Amazon.com,Mug,b,B02,Unshipped,1,Troy,New York
        3,,Unshipped,Amazon,Amazon.com,Mug,b,B02,Unshipped,1,Troy,NY
        4,,Shipped,Merchant,Amazon.ca,Mug,b,B02,Shipped,1,Troy,NY
    """,
    "Etsy, by the date shipped": """
        Sale Date,Item Name,Buyer,Quantity,Price,Coupon Code,Transaction ID,Listing ID,Date Paid,Date Shipped,Ship Name,Ship State,Order ID,Order Type,Listings Type,Payment Type,SKU
        10/04/26,Tea,jo,2,1.00,,71,81,10/04/2026,,Jo,OR,1,online,listing,online_cc,a
        10/04/26,Mug,jo,3,1.00,,72,82,10/04/2026,,Jo,OR,1,online,listing,online_cc,b
        10/03/26,Mug,al,1,1.00,FALL,73,82,10/03/2026,10/04/2026,Al,Texas,2,online,listing,online_cc,b
    """,
    "Business Central sales lines": """
        Document Type,Document No.,Line No.,Type,No.,Description,Location Code,Quantity,Outstanding Quantity,Qty. to Ship,Quantity Shipped,Quantity Invoiced,Unit of Measure Code,Shipment Date,Drop Shipment
        Order,1,10000,Item,a,Tea,MAIN,5,2,2,3,3,PCS,2026-03-17,No
        Order,1,20000,Item,b,Mug,MAIN,3,3,3,0,0,PCS,2026-03-17,No
        Order,1,30000,G/L Account,6110,Freight,,1,1,1,0,0,,2026-03-17,No
        Order,1,40000,Charge (Item),S-FRT,Freight,,1,1,1,0,0,,2026-03-17,No
        Order,1,50000,,,Call before noon,,0,0,0,0,0,,,No
        Order,1,60000,Item,c,Jam,MAIN,1,1,1,0,0,PCS,2026-03-17,Yes
        Quote,2,10000,Item,c,Jam,MAIN,1,1,1,0,0,PCS,2026-03-17,No
        Return Order,3,10000,Item,c,Jam,MAIN,1,1,0,0,0,PCS,2026-03-17,No
    """,
    "Dynamics 365 work lines": """
        SourceOrderNumber,WarehouseWorkId,WarehouseWorkStatus,WarehouseWorkType,ItemNumber,WorkQuantity,RemainingWorkQuantity,WarehouseLocationId,WarehouseId
        1,W1,InProcess,Pick,a,5,2,A-01-1,24
        1,W1,Open,Pick,b,3,3,B-01-1,24
        1,W1,Open,Put,b,3,3,PACK,24
        2,W2,Closed,Pick,c,1,0,C-01-1,24
        3,W3,Cancelled,Pick,c,1,1,C-01-1,61
    """,
    "Sage 50": """
        Order Number,Account Ref,Order Type,Despatch Status,Stock Code,Description,Qty Order,Qty Allocated,Qty Despatched,Unit of Sale,Net Amount
        1,ABS001,Sales Order,Part,a,Tea,5,2,3,Each,10.00
        1,ABS001,Sales Order,Part,b,Mug,3,3,0,Each,10.00
        1,ABS001,Sales Order,Part,S1,Carriage,1,0,0,,5.00
        2,ABS002,Quotation,,c,Jam,1,0,0,Each,10.00
        3,ABS002,Sales Order,Complete,c,Jam,1,0,1,Each,10.00
    """,
    "Xero invoices": """
        ContactName,EmailAddress,InvoiceNumber,Reference,InvoiceDate,InventoryItemCode,Description,Quantity,UnitAmount,AccountCode,TaxType,Type,Sent,Status
        Deli,d@example.com,1,PO7,16/03/2026,a,Tea,2.0000,1.00,200,20% (VAT on Income),Sales invoice,Sent,Paid
        Deli,d@example.com,1,PO7,16/03/2026,b,Mug,3.0000,1.00,200,No VAT,Sales invoice,Sent,Paid
        Deli,d@example.com,1,PO7,16/03/2026,,Delivery charge,1.0000,1.00,200,No VAT,Sales invoice,Sent,Paid
        Cafe,c@example.com,2,,16/03/2026,c,Jam,1.0000,1.00,200,No VAT,Sales invoice,Unsent,Draft
        Cafe,c@example.com,3,,16/03/2026,c,Jam,1.0000,1.00,200,No VAT,Sales invoice,Unsent,Voided
    """,
    "Zoho Inventory": """
        SalesOrder ID,Order Date,SalesOrder Number,Status,Customer Name,Item Name,SKU,Product ID,QuantityOrdered,QuantityInvoiced,QuantityPacked,QuantityShipped,QuantityCancelled,Usage unit,Warehouse Name,Item Type,Discount Type
        9001,2026-03-16,1,partially_shipped,Deli,Tea,a,501,6.00,6.00,3.00,2.00,1.00,pcs,Main,goods,item_level
        9001,2026-03-16,1,partially_shipped,Deli,Mug,b,502,3.00,0.00,0.00,0.00,0.00,pcs,Main,goods,item_level
        9001,2026-03-16,1,partially_shipped,Deli,Engraving,ENG,503,1.00,0.00,0.00,0.00,0.00,,,service,item_level
        9002,2026-03-16,2,void,Cafe,Jam,c,504,1.00,0.00,0.00,0.00,0.00,pcs,Main,goods,entity_level
        9003,2026-03-16,3,onhold,Cafe,Jam,c,504,1.00,0.00,0.00,0.00,0.00,pcs,Main,goods,entity_level
    """,
    "Cin7, with the order's cells on its first row": """
        Order Ref,Company,Stage,Branch,Item Code,Item Name,Item Qty,Qty Dispatched
        1,Deli,Processing,Main,a,Tea,2,0
        ,,,,b,Mug,4,1
        2,Cafe,On Hold,Main,a,Tea,1,0
        ,,,,c,Jam,1,0
    """,
    "JTL": """
        Auftragsnummer;Kundennummer;Lieferstatus;Zahlungsstatus;Storniert;Positionstyp;Artikelnummer;Bezeichnung;Menge;Gelieferte Menge;Einheit;Versandart
        1;10;Teilgeliefert;Bezahlt;N;Artikel;a;Tee;5,00;3,00;Stk;DHL
        1;10;Teilgeliefert;Bezahlt;N;Artikel;b;Tasse;3,00;0,00;Stück;DHL
        1;10;Teilgeliefert;Bezahlt;N;Versandposition;;DHL Paket;1,00;0,00;;DHL
        2;11;Ausstehend;Bezahlt;Y;Artikel;c;Mus;1,00;0,00;Stk;UPS
        3;12;Komplett geliefert;Bezahlt;N;Artikel;c;Mus;1,00;1,00;Stk;UPS
    """,
    "PrestaShop in French": """
        Référence commande;Client;État;Paiement;Référence produit;Nom du produit;Quantité;Quantité remboursée
        1;Léa;Paiement accepté;Carte;a;Thé;3;1
        1;Léa;Paiement accepté;Carte;b;Tasse;3;0
        2;Max;Livré;Chèque;c;Miel;1;0
        3;Max;Annulé;Carte;c;Miel;1;0
        4;Max;En attente du paiement par chèque;Chèque;c;Miel;1;0
        5;Max;Erreur de paiement;Carte;c;Miel;1;0
    """,
    "Spanish": """
        Nº pedido;Cliente;Estado;Código artículo;Descripción;Cantidad pedida;Cantidad servida;Almacén;Provincia
        1;Ana;Pendiente;a;Té;5;3;Central;Lugo
        1;Ana;Pendiente;b;Taza;3;0;Central;Lugo
        2;Eva;Anulado;c;Miel;1;0;Norte;León
    """,
    "Italian": """
        Numero ordine;Stato;Codice articolo;Q.tà ordinata;Q.tà evasa;UM
        1;Confermato;a;5;3;PZ
        1;Confermato;b;3;0;PZ
        2;Annullato;c;1;0;PZ
    """,
    "Dutch": """
        Ordernummer;Status;Artikelcode;Aantal;Aantal geleverd;Magazijn
        1;Gedeeltelijk;a;5;3;1
        1;Gedeeltelijk;b;3;0;1
        2;Geannuleerd;c;1;0;1
    """,
    "Polish": """
        Numer zamówienia;Status;Kod produktu;Ilość
        1;Nowe;a;2
        1;Nowe;b;3
        2;Wysłane;c;1
        3;Anulowane;c;1
    """,
    "a sheet with ticks": """
        Order,SKU,Qty,Picked?,On hold
        1,a,2,,no
        1,b,3,,no
        1,c,4,✓,no
        2,c,1,,YES
    """,
    "a sheet with Ordered and Shipped": """
        Order,SKU,Ordered,Shipped
        1,a,5,3
        1,b,3,
        2,c,1,1
    """,
    "a sheet with only what is outstanding": """
        Order,SKU,Qty Outstanding,Line Status
        1,a,2,Partially shipped
        1,b,3,Open
    """,
    "a qualifier in brackets": """
        Order,SKU,Qty (ordered),Qty (shipped)
        1,a,5,3
        1,b,3,0
    """,
    "headers in capitals with no spaces": """
        ORDERNO,ITEMNO,QTYORDERED,QTYSHIPPED,ORDERSTATUS
        1,a,5,3,OPEN
        1,b,3,0,OPEN
        2,c,1,0,CANCELLED
    """,
    "a status on the first row only": """
        Order,SKU,Qty,Status
        1,a,2,Open
        1,b,3,
        2,a,1,Cancelled
        2,c,1,
    """,
    "a flag on one line only": """
        Order,SKU,Qty,Cancelled
        1,c,1,x
        1,a,2,
        1,b,3,
    """,
    "a reason for rejection and a block": """
        Sales Document,Item,Material,Order Quantity,Sales Unit,Reason for Rejection,Delivery Block,Plant
        1,10,a,2,PC,,,1000
        1,20,b,3,PC,,,1000
        1,30,c,1,PC,Too expensive,,1000
        2,10,c,1,PC,,01,1000
    """,
    "minus one for yes": """
        Order,SKU,Qty,Closed,Cancelled
        1,a,2,0,0
        1,b,3,0,0
        2,c,5,-1,0
        3,c,5,0,-1
    """,
    "an order's flag after the lines' columns": """
        Order,SKU,Qty,Customer,Cancelled
        1,a,2,Deli,
        1,b,3,,
        2,a,1,Cafe,yes
        2,c,1,,
    """,
    "a row for the order, and rows for its lines": """
        Order,Customer order status,SKU,Qty
        1,Open,,
        ,,a,2
        ,,b,3
        2,Cancelled,,
        ,,c,1
    """,
    "a release flag": """
        Order,SKU,Qty,Released
        1,a,2,TRUE
        1,b,3,TRUE
        2,c,1,FALSE
    """,
    "charges among the goods": """
        Order,SKU,Description,Qty
        1,a,Tea,2
        1,SHIP-01,Standard shipping,1
        1,DISC10,Discount 10%,-1
        1,,Thank you for your order,
        1,b,Mug,3
        1,,Subtotal,5
    """,
    "subtotals below each order": """
        Order,SKU,Qty
        1,a,2
        1,b,3
        1 Total,,5
        Grand Total,,5
    """,
    "a kit with its parts below": """
        Order,Line type,SKU,Qty
        1,Kit,set,1
        1,Kit component,a,2
        1,Kit component,b,3
    """,
    "a refunded payment": """
        Order,SKU,Qty,Payment status
        1,a,2,Completed
        1,b,3,Completed
        2,c,1,Refunded
    """,
    "states with numbers before them": """
        Order,SKU,Qty,Status
        1,a,2,20 - Released
        1,b,3,25 - Ready to pick
        2,c,1,60 - Shipped
        3,c,1,Cancelled - out of stock
        4,c,1,Credit hold
    """,
}


@pytest.mark.parametrize("name", UNDERSTOOD)
def test_an_export_is_read_rightly_with_no_option(desk, name):
    wave = desk.read(unindented(UNDERSTOOD[name]), STOCK)
    assert lines_of(wave) == RIGHT
    orders = wave.tables[0]
    assert (orders.used, orders.rows) == (2, len(UNDERSTOOD[name].strip().splitlines()) - 1)
