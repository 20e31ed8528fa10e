"""Branch, price and cut on set partitioning: the shortest plan with its proof, or a lower bound.

A *column* is a set of orders that one trolley can carry. The *master* problem chooses columns that
carry every order once. *Pricing* finds the columns that the master's duals make worth having.
`tree` is the top of the method, and docs/methods/exact.md explains it.

A *length* is in the whole units of `RouteLengths`. A *cost* is a length scaled for the LP.
"""
