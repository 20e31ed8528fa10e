"""The distance-approximation MIP of Valle and Beasley (2020), EJOR 284(2), and their PIO.

Numbers in brackets are the paper's equations. Here aisles, blocks, orders and trolleys count
from 0.
"""
