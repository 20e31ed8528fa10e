"""Farm execution: the scheduler, and the client that talks to it through the ledger."""
