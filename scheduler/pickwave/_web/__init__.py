"""`pickwave serve`: the HTTP API and the supervisor's page.

The server's own process only answers requests. Files are read in `reader_pool`, and waves are
solved in a process of their own or on a farm, so that neither holds up a request for a status.
"""
