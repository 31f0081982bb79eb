"""What runs in the worker processes: thin calls of `sscore` that return plain data. No Qt here."""
