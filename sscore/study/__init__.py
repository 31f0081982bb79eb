"""Simulation studies and test planning, on the same batched code that analyses a user's data."""

from sscore.study.planning import Plan, plan
from sscore.study.results import StudyResults
from sscore.study.study import Study, shipped_studies

__all__ = ["Plan", "Study", "StudyResults", "plan", "shipped_studies"]
