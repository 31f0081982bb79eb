"""Numbers and tables as text, in every format. Only `summary` loads NumPy."""
