"""The farm's one source of truth, in Redis: waves, jobs, leases, attempts and results.

Every change is one call of a Lua operation, so it happens whole or not at all, and on the
server's clock. `common.lua` lists the keys.
"""
