"""The farm's one source of truth, in Redis: waves, jobs, leases, attempts and results.

Every change is one call of a Lua operation, so it happens whole or not at all, and on the
server's clock. `common.lua` lists the keys. An operation finds its keys as it goes (which wave a
claim falls on is its own answer), so it cannot declare them, and Redis must not be sharded.
"""
