"""The proof where a route's length depends only on the regions that it enters.

Without reversal these are the subaisles. Countless trolleys then share each route, so branching on
orders gains almost nothing. Here the routes are listed instead, as *patterns*, and the tree decides
how many routes of each kind a plan has. The orders follow last.
"""
