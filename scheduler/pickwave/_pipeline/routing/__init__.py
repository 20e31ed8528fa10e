"""The routing stage: from batches to routed trolleys."""
