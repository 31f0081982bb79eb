"""Samples, and the schemes under which they were censored."""

from sscore.censoring.design import Design, Separate
from sscore.censoring.joint import JointSample, JointType2
from sscore.censoring.notation import format_removals, parse_removals
from sscore.censoring.progressive import Complete, Progressive, Type2
from sscore.censoring.right import RightCensored
from sscore.censoring.sample import Sample
from sscore.censoring.scheme import Scheme
from sscore.censoring.type1 import Type1

__all__ = [
    "Complete",
    "Design",
    "JointSample",
    "JointType2",
    "Progressive",
    "RightCensored",
    "Sample",
    "Scheme",
    "Separate",
    "Type1",
    "Type2",
    "format_removals",
    "parse_removals",
]
