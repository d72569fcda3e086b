"""Save changes to records, check who may make them, and log them in the history."""
