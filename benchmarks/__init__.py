"""Measurements of speed and calibration. Run each from the top folder: python -m benchmarks.NAME."""

import os

# The rivals use one core, so the product does too. This must precede the import of NumPy.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
