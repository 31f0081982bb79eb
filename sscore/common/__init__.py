"""What every layer uses: errors, findings, size limits and files. Nothing here loads NumPy."""
