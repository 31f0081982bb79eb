import pandas as pd
import pytest

import sscore as ss
from sscore.common.resources import resource_path

SIZES = {
    "jute": [(30, 30, "complete"), (30, 30, "complete")],
    "jute_progressive": [(30, 12, "progressive"), (30, 12, "progressive")],
    "fluid": [(10, 10, "complete"), (10, 10, "complete")],
    "fluid_joint": [(10, 9, "joint"), (10, 6, "joint")],
    "glass": [(22, 22, "complete")],
    "glass_pair": [(10, 10, "complete"), (12, 12, "complete")],
}


def test_every_file_is_listed_and_credited():
    assert (
        set(ss.datasets.names()) == set(SIZES) == {path.stem for path in resource_path("data").glob("*.csv")}
    )
    readme = resource_path("data", "README.md").read_text(encoding="utf-8")
    assert all(f"`{name}`" in readme and ss.datasets.describe(name).credit for name in SIZES)


@pytest.mark.parametrize("name", SIZES)
def test_a_data_set_matches_its_file(name):
    data = ss.datasets.load(name)
    samples = [sample for sample in (data.strength, data.stress) if sample is not None]
    assert [(sample.n, sample.n_failures, sample.scheme.kind) for sample in samples] == SIZES[name]
    assert (data.unit, data.notes) == (ss.datasets.describe(name).unit, ())
    frame = pd.read_csv(resource_path("data", f"{name}.csv"))
    frame = frame[frame["status"] == "failed"] if "status" in frame else frame
    for role, sample in zip(("strength", "stress"), samples, strict=False):
        rows = frame[frame["sample"] == role] if "sample" in frame else frame
        assert sample.failure_values.tolist() == pytest.approx(sorted(rows["value"]), rel=1e-15)


def test_an_unknown_name_lists_the_known():
    with pytest.raises(ss.DataError, match="jute, jute_progressive"):
        ss.datasets.load("hemp")
