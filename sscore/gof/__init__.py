"""Fit tests, the choice of a family, and estimates of a law that assume none."""

from sscore.gof.distances import TESTS
from sscore.gof.product_limit import kaplan_meier, plotting_positions
from sscore.gof.table import gof_table

__all__ = ["TESTS", "gof_table", "kaplan_meier", "plotting_positions"]
