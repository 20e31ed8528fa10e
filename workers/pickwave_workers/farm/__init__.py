"""The farm's worker: Celery processes that take jobs from the ledger."""
