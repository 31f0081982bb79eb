"""Tests that need R are skipped without it, except in CI, where they run and so fail."""

import os
from importlib.util import find_spec

import pytest

from sscore import rbridge

IN_CI = os.environ.get("CI", "").lower() in ("true", "1")

needs_r = pytest.mark.skipif(not IN_CI and not rbridge.available(), reason="R is not installed")
needs_rpy2 = pytest.mark.skipif(
    not IN_CI and not (rbridge.available() and find_spec("rpy2")), reason="R or rpy2 is not installed"
)
