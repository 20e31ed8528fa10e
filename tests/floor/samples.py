"""Small files in each format, simple enough to measure by eye."""

LAYOUT = """\
cross_aisles = [0, 12, 24]
depot = [0, -2]

[aisles]
B = 3
A = 0
C = 6.5

[bins]
pattern = "{aisle}-{slot}-{level}"
slots = [2, 4, 6, 8, 10, 14, 16, 18, 20, 22]

[trolley]
baskets = 4
basket_units = 10
"""

HALL = """\
[hall]
aisles = 3
aisle_spacing = 5
blocks = 2
slots_per_block = 4
slot_width = 1
cross_aisle_width = 3
[bins]
pattern = "{aisle}-{slot}"
"""

BINS = """\
bin,aisle,y,level
Shelf 1,A,2.5,1
Shelf 12,B,4,2
1,C,6,1
K-07,C,13.25,3
Kühlraum,B,20,1
"""

FOODMART_ORDERS = """\
2
numProducts product quantity
2 7 3 8 1
3 9 40 7 1 9 2
"""

FOODMART_STOCK = """\
3
id location
7 1
8 4
9 6
"""

# Two aisles 5 apart and one block 5 deep, with slots at y = 2 and 3.
FOODMART_WAREHOUSE = """\
INPUT_PARAMETERS
numAisles 2
numExtraCrossAisles 0

DATA
totalVertices 9

all_locations_X_aislePos_Y_aisleSide_Z_shelf
0
1 0 0 0
2 0 0 1
3 1 0 0
4 1 0 1
5 0 2 0
6 1 2 2

position_artificial_vertices_aisle_block
5 0 0
6 0 1
7 1 0
8 1 1

vertices_pick_which_locations
0 source
1 2 1 2
2 2 3 4
3 1 5
4 1 6
5 artificial

arcs_distances
0 2 5 2.50 6 5.59
1 2 2 1.00 5 2.00
2 2 1 1.00 7 2.00
3 2 4 1.00 6 2.00
4 2 3 1.00 8 2.00
5 3 0 2.50 1 2.00 6 5.00
6 3 0 5.59 3 2.00 5 5.00
7 2 2 2.00 8 5.00
8 2 4 2.00 7 5.00
"""

MAINZ = """\
NAME : tiny
TYPE : Order_batching
COMMENT : für Tests
PICKER_CAPACITY : 12
LAYOUT : single-block
NUM_AISLES : 3
NUM_CELLS : 4
DEPOT_AISLE : 1
DEPOT_LOCATION : bottom
DISTANCE_AISLE_TO_AISLE : 2.4
DISTANCE_CELL_TO_CELL : 1
DISTANCE_TOP_TO_CELL : 1.5
DISTANCE_BOTTOM_TO_CELL : 2
DISTANCE_TOP_OR_BOTTOM_TO_DEPOT : 0.5
ARTICLE_SECTION
NUM_ARTICLES : 2
ID 0 WEIGHT 3
ID 1 WEIGHT 1
SKU_SECTION
NUM_SKUS : 2
ID 0 AISLE 0 CELL 0 QUANTITY 1 LEFT_RIGHT_HAND_SIDE left
ID 1 AISLE 2 CELL 3 QUANTITY 1 LEFT_RIGHT_HAND_SIDE right
ORDER_SECTION
NUM_ORDERS : 2
NUM_ARTICLES_IN_ORDER : 2
ID 0 QUANTITY 2
ID 1 QUANTITY 1
NUM_ARTICLES_IN_ORDER : 1
ID 0 QUANTITY 4
EOF
"""


def edited(text, old, new):
    assert old in text
    return text.replace(old, new, 1)
