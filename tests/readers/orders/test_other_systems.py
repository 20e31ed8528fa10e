"""Exports of systems and languages with no sample of their own; headers are model-reconstructed.

In each, order 1 has 2 of `a` and 3 of `b` still to be picked, and nothing else has.
"""

# ruff: noqa: E501, RUF001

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
    "Wix, with a line partly refunded": """
        Order number,Date created,Total order quantity,Item,Variant,SKU,Qty,Quantity refunded,Price,Weight,Deposit amount,Delivery method,Payment status,Fulfillment status,Tracking number,Fulfillment service
        1,"Mar 16, 2026",6,Tea,,a,3,1,1,0.1,,Post,Partially refunded,Unfulfilled,,
        1,"Mar 16, 2026",6,Mug,,b,3,0,1,0.1,,Post,Partially refunded,Unfulfilled,,
        2,"Mar 16, 2026",1,Jam,,c,1,0,1,0.1,,Post,Paid,Fulfilled,1Z,
    """,
    "Walmart": """
        PO#,Order#,Order Date,Ship By,Delivery Date,Customer Name,Line#,UPC,Status,Item Description,Shipping Method,Qty,SKU,Item Cost,Update Status,Update Qty,Carrier,Tracking Number,Fulfillment Entity
        91,1,2026-03-16,2026-03-17,2026-03-20,Al,1,01,Acknowledged,Tea,Standard,2,a,1,,,,,SellerFulfilled
        91,1,2026-03-16,2026-03-17,2026-03-20,Al,2,02,Created,Mug,Standard,3,b,1,,,,,SellerFulfilled
        92,2,2026-03-16,2026-03-17,2026-03-20,Al,1,02,Shipped,Mug,Standard,3,b,1,,,UPS,1Z,SellerFulfilled
    """,
    "SAP Business One": """
        DocNum,DocStatus,CANCELED,CardCode,LineNum,LineStatus,ItemCode,Dscription,Quantity,OpenQty,WhsCode,unitMsr,NumPerMsr,TreeType
        1,O,N,C1,0,O,a,Tea,5,2,01,pcs,1,N
        1,O,N,C1,1,O,b,Mug,1,1,01,Pack,3,N
        1,O,N,C1,2,C,c,Jam,1,0,01,pcs,1,N
        2,C,Y,C1,0,C,c,Jam,1,1,01,pcs,1,N
    """,
    "Acumatica": """
        Order Type,Order Nbr.,Status,Inventory ID,Warehouse,UOM,Quantity,Qty. On Shipments,Open Qty.,Completed,Mark for PO
        SO,1,Open,a,MAIN,EA,5,3,2,False,False
        SO,1,Open,b,MAIN,EA,3,0,3,False,False
        SO,2,Credit Hold,c,MAIN,EA,3,0,3,False,False
        SO,3,Completed,c,MAIN,EA,3,3,0,True,False
    """,
    "Dolibarr": """
        Réf. commande;Tiers;État;Facturé;Réf. produit;Libellé;Qté commandée;Qté expédiée;Type de ligne
        1;A;Validée;Non;a;Thé;5;3;Produit
        1;A;Validée;Non;b;Tasse;3;0;Produit
        1;A;Validée;Non;POSE;Pose;1;0;Service
        2;A;Brouillon;Non;c;Miel;3;0;Produit
        3;A;Traitée;Oui;c;Miel;3;3;Produit
    """,
    "Sage 100 in French": """
        N° pièce;Type de document;Référence article;Désignation;Quantité;Qté livrée;Dépôt
        1;Bon de commande;a;Thé;5;3;Paris
        1;Bon de commande;b;Tasse;3;0;Paris
        2;Devis;c;Miel;3;0;Paris
    """,
    "Fortnox": """
        Ordernr;Kund;Artikelnr;Benämning;Beställt antal;Levererat antal;Enhet;Makulerad
        1;A;a;Te;5;3;st;Nej
        1;A;b;Mugg;3;0;st;Nej
        2;A;c;Sylt;3;0;st;Ja
    """,
    "Norwegian": """
        Ordrenummer;Varenummer;Antall;Antall levert;Kansellert
        1;a;5;3;Nei
        1;b;3;0;Nei
        2;c;3;0;Ja
    """,
    "Finnish": """
        Tilausnumero;Tuotekoodi;Määrä;Toimitettu määrä;Tila
        1;a;5;3;Avoin
        1;b;3;0;Avoin
        2;c;3;0;Peruttu
    """,
    "Czech": """
        Číslo objednávky;Kód zboží;Množství;Dodáno;Vyřízeno;Sklad
        1;a;5;3;Ne;Praha
        1;b;3;0;Ne;Praha
        2;c;3;0;Ano;Praha
    """,
    "Bling": """
        Número do pedido;Situação;Código (SKU);Descrição;Quantidade;Unidade
        1;Em aberto;a;Chá;2;UN
        1;Em aberto;b;Caneca;3;UN
        2;Atendido;c;Mel;3;UN
        3;Cancelado;c;Mel;3;UN
    """,
    "Portuguese": """
        Encomenda;Artigo;Quantidade;Qtd. satisfeita;Armazém
        1;a;5;3;A1
        1;b;3;0;A1
    """,
    "Turkish": """
        Sipariş No;Stok Kodu;Miktar;Teslim Edilen;Sipariş Durumu
        1;a;5;3;Açık
        1;b;3;0;Açık
        2;c;3;0;İptal
    """,
    "ShipHero, with an address on hold": """
        Order Number,SKU,Quantity,Quantity Pending Fulfillment,Quantity Allocated,Backorder Quantity,Fulfillment Status,Fraud Hold,Address Hold,Payment Hold,Operator Hold
        1,a,5,2,2,0,pending,0,0,0,0
        1,b,3,3,3,0,pending,0,0,0,0
        2,c,3,3,3,0,pending,0,1,0,0
    """,
    "Shopware": """
        orderNumber;orderState;deliveryState;paymentState;productNumber;label;quantity;type
        1;open;open;paid;a;Tee;2;product
        1;open;open;paid;b;Tasse;3;product
        1;open;open;paid;;Sommer;1;promotion
        2;in_progress;shipped;paid;c;Mus;3;product
    """,
    "Oracle, whose ordered quantity is net of what was cancelled": """
        Order Number,Line,Ordered Item,Ordered Quantity,UOM,Shipped Quantity,Cancelled Quantity,Line Status,Source Type
        1,1.1,a,2,Ea,,1,Awaiting Shipping,Internal
        1,2.1,b,3,Ea,,0,Awaiting Shipping,Internal
        1,3.1,c,3,Ea,,0,Awaiting Shipping,External
    """,
    "Dynamics GP": """
        SOP Number,Item Number,QTY,QTY Canceled,U Of M,QTY In Base U Of M
        1,a,1,0,Pair,2
        1,b,3,0,Each,3
    """,
    "Infor": """
        ORDERKEY,STORERKEY,SKU,ORIGINALQTY,OPENQTY,SHIPPEDQTY,UOM
        1,X,a,5,2,3,EA
        1,X,b,3,3,0,EA
        2,X,c,3,0,3,EA
    """,
    "Epicor": """
        OrderNum,OrderLine,PartNum,LineDesc,OrderQty,OurStockShippedQty,IUM,OpenLine,VoidLine,OrderHeld
        1,1,a,Tea,5,3,EA,True,False,False
        1,2,b,Mug,3,0,EA,True,False,False
        2,1,c,Jam,3,0,EA,False,False,False
        3,1,c,Jam,3,0,EA,True,False,True
    """,
    "child headers with a dot": """
        id,status,line_items.sku,line_items.quantity
        1,open,a,2
        ,,b,3
        2,cancelled,c,1
        ,,a,1
    """,
    "a shipment in Unix time": """
        order_id,sku,quantity,shipped_at
        1,a,2,
        1,b,3,
        2,c,3,1773655200
    """,
    "a German compound for a flag": """
        Auftrag;Artikel;Menge;Erledigtkennzeichen
        1;a;2;
        1;b;3;
        2;c;3;X
    """,
    "a quantity called Sent": """
        Order,SKU,Qty,Sent
        1,a,5,3
        1,b,3,0
    """,
    "an order of the type Delivery": """
        Order,Order type,SKU,Qty
        1,Delivery,a,2
        1,Delivery,b,3
        2,Quotation,c,1
    """,
    "words run together, and a flag that only sounds like a state": """
        Order,SKU,Qty,DATESHIPPED,Open box
        1,a,2,,no
        1,b,3,,yes
        2,c,1,2026-03-16,no
    """,
}


@pytest.mark.parametrize("name", UNDERSTOOD)
def test_an_export_is_read_rightly_with_no_option(desk, name):
    wave = desk.read(unindented(UNDERSTOOD[name]), STOCK)
    assert lines_of(wave) == RIGHT
    orders = wave.tables[0]
    assert (orders.used, orders.rows) == (2, len(UNDERSTOOD[name].strip().splitlines()) - 1)
