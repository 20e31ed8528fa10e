"""The distance-approximation MIP of Valle and Beasley (2020), EJOR 284(2), and their PIO.

`mip` and `pio` are the jobs, and `model` puts the formulation together from the constraint families
in `basic`, `extended`, `symmetry`, `inequalities` and `practical`. Throughout, `n` is the paper's
`Notation`, `t` one trolley's variables, `o` an order, and an edge is a subaisle. Numbers in
brackets are the paper's equations. Here aisles, blocks, orders and trolleys count from 0.
"""
