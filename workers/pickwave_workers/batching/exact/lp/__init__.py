"""A dense simplex method for the master problems, which have a few hundred rows.

SCIP's LP interface holds the GIL, so jobs in threads would take turns. No proof rests on this
solver: it only proposes duals, and every bound is computed from those afresh.
"""
