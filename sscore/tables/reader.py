"""Reading a table in the long layout."""

from typing import Any

import numpy as np
import pandas as pd

from sscore.censoring import JointSample, Sample
from sscore.tables.dataset import Dataset


def read(source: Any, *, scheme: str | None = None) -> Dataset:
    """Read a CSV file in the long layout."""
    frame = pd.read_csv(source, float_precision="round_trip").sort_values("value", kind="stable")
    if "sample" not in frame:
        return Dataset(_sample(frame))
    strength, stress = (_sample(frame[frame["sample"] == role]) for role in ("strength", "stress"))
    if scheme != "joint":
        return Dataset(strength, stress)
    values = np.concatenate([strength.failure_values, stress.failure_values])
    joint = JointSample.type2(values, np.arange(len(values)) < strength.n_failures, strength.n, stress.n)
    return Dataset(joint.strength, joint.stress, joint)


def _sample(frame: pd.DataFrame) -> Sample:
    if "removed" in frame:
        return Sample.progressive(frame["value"], frame["removed"])
    if "status" in frame:
        return Sample.right_censored(frame["value"], frame["status"] == "failed", counts=frame.get("count"))
    return Sample.complete(frame["value"])
