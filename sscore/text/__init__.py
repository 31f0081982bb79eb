"""Numbers and tables as text: one `table` model, and a writer for each of the `formats`.

Only `summary` loads NumPy.
"""
