"""Samples, and the schemes under which they were censored."""

from sscore.censoring.adaptive import Adaptive
from sscore.censoring.design import Design, Separate
from sscore.censoring.first_failure import FirstFailure
from sscore.censoring.hybrid import Hybrid1, Hybrid2
from sscore.censoring.joint import JointSample, JointType2
from sscore.censoring.joint_progressive import JointProgressive
from sscore.censoring.progressive import Complete, Progressive, Type2
from sscore.censoring.progressive_hybrid import ProgressiveHybrid
from sscore.censoring.removals import format_removals, parse_removals
from sscore.censoring.right import RightCensored
from sscore.censoring.sample import Sample
from sscore.censoring.scheme import Scheme
from sscore.censoring.type1 import Type1

__all__ = [
    "Adaptive",
    "Complete",
    "Design",
    "FirstFailure",
    "Hybrid1",
    "Hybrid2",
    "JointProgressive",
    "JointSample",
    "JointType2",
    "Progressive",
    "ProgressiveHybrid",
    "RightCensored",
    "Sample",
    "Scheme",
    "Separate",
    "Type1",
    "Type2",
    "format_removals",
    "parse_removals",
]
