"""However a study is run, stopped or resumed, its figures are the same to the last bit."""

import json
import shutil
import socket
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest

import sscore as ss
from sscore.study import workers
from sscore.study.methods import Methods
from sscore.study.tally import Figure, Ledger, Moments
from tests.support.studies import ENVIRONMENT, cluster, many_chunks, small, wait_for

FILES = Path(__file__).parent / "files"


class Stop(Exception):
    pass


def stop_at(limit):
    def progress(done, total):
        if done >= limit:
            raise Stop

    return progress


@pytest.fixture(scope="module")
def undisturbed():
    return many_chunks().run(jobs=1).table


def assert_same(results, table):
    pd.testing.assert_frame_equal(results.table, table, check_exact=True)


def test_two_workers_cancel_and_resume_to_the_figures_of_one(undisturbed, tmp_path):
    with pytest.raises(Stop):
        many_chunks().run(jobs=2, checkpoint=tmp_path / "saved", progress=stop_at(20_000))
    assert_same(many_chunks().run(jobs=2, checkpoint=tmp_path / "saved"), undisturbed)


def test_a_killed_study_resumes_to_the_undisturbed_figures(undisturbed, tmp_path):
    saved, seen = tmp_path / "study.checkpoint.json", []
    many_chunks().to_toml(tmp_path / "study.toml")
    command = [sys.executable, "-m", "sscore", "study", "study.toml", "--jobs", "1"]
    with subprocess.Popen(command, cwd=tmp_path, env=ENVIRONMENT) as process:
        try:
            wait_for(lambda: saved.exists() and '"joined": 1' in saved.read_text())
        finally:
            process.kill()
    resumed = many_chunks().run(jobs=1, checkpoint=saved, progress=lambda *both: seen.append(both))
    assert 0 < seen[0][0] < 31_000 and seen[-1] == (31_000, 31_000)
    assert_same(resumed, undisturbed)


def test_a_cluster_that_loses_a_worker_gives_the_undisturbed_figures(undisturbed, tmp_path):
    distributed = pytest.importorskip("distributed")
    with cluster(tmp_path, workers=2) as (address, processes):
        with distributed.Client(address) as client:
            client.wait_for_workers(2, timeout=120)
            pids, lost = client.run(lambda: __import__("os").getpid()), []

            def kill_a_busy_worker(done, total):
                busy = [worker for worker, tasks in client.processing().items() if tasks]
                if done >= 4000 and busy and not lost:
                    lost.append(busy[0])
                    next((one for one in processes if one.pid == pids[busy[0]]), processes[0]).kill()

            results = many_chunks().run(client=client, progress=kill_a_busy_worker)
            assert lost and len(client.nthreads()) == 1
        assert_same(results, undisturbed)
        assert_same(small().run(client=address), small().run(jobs=1).table)


@pytest.mark.parametrize("place", ["scheduler", "worker"])
@pytest.mark.parametrize(
    ("answer", "message"), [(ModuleNotFoundError("sscore"), "cannot load"), ("0.0.1", "0.0.1")]
)
def test_a_machine_without_this_release_is_named(place, answer, message, monkeypatch):
    distributed = pytest.importorskip("distributed")

    def version(own):
        if own == place and isinstance(answer, Exception):
            raise answer
        return answer if own == place else ss.__version__

    client = Mock(spec=distributed.Client)
    client.nthreads.return_value = {"w1": 1}
    client.run_on_scheduler.side_effect = lambda *_: version("scheduler")
    client.run.side_effect = lambda *_, workers: {"w1": version("worker")}
    with pytest.raises(ss.Error, match=f"The {place}.*{message}.*Install release"):
        small().run(client=client)
    client.submit.assert_not_called()


def test_a_checkpoint_that_cannot_be_saved_for_a_while_does_not_end_the_study(tmp_path, monkeypatch):
    def jam(done, total):
        monkeypatch.setattr(
            "sscore.study.checkpoint.write_atomically", Mock(side_effect=ss.DataError("Held."))
        )

    with pytest.warns(UserWarning, match="checkpoint is behind. Held."):
        assert_same(small().run(jobs=1, checkpoint=tmp_path / "c", progress=jam), small().run(jobs=1).table)


def test_on_windows_a_worker_waits_on_its_parents_handle(monkeypatch):
    windows = Mock()
    monkeypatch.setitem(sys.modules, "_winapi", windows)
    monkeypatch.setattr(workers.sys, "platform", "win32")
    workers._wait_for_end(123)
    windows.OpenProcess.assert_called_once_with(windows.SYNCHRONIZE, False, 123)
    windows.WaitForSingleObject.assert_called_once_with(windows.OpenProcess.return_value, windows.INFINITE)


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(workers, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        with pytest.raises(ss.DataError, match=r"No Dask scheduler answers at .tcp://127"):
            small().run(client=f"tcp://127.0.0.1:{closed.getsockname()[1]}")


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ss.Error, match=r"stress-strength\[cluster\]"):
        small().run(client=object())


def test_finished_chunks_are_not_run_again(tmp_path, monkeypatch):
    study, ran, score = small(replications=3500), [], Methods.score
    with pytest.raises(Stop):
        study.run(jobs=1, checkpoint=tmp_path / "saved", progress=stop_at(2000))
    monkeypatch.setattr(Methods, "score", lambda *all: ran.append(all[2:]) or score(*all))
    study.run(jobs=1, checkpoint=tmp_path / "saved")
    study.run(jobs=1, checkpoint=tmp_path / "saved")
    assert ran == [(2, 1000), (3, 500)]


@pytest.mark.parametrize(
    "change", [{"seed": 2}, {"replications": 201}, {"schemes": "type2:10:7"}, {"intervals": "exact"}]
)
def test_the_checkpoint_of_another_study_is_refused_and_kept(tmp_path, change):
    saved = tmp_path / "saved"
    small().run(jobs=1, checkpoint=saved)
    small(title="Renamed").run(jobs=1, checkpoint=saved)
    before = saved.read_bytes()
    with pytest.raises(ss.DataError, match=f"different study: it differs in {next(iter(change))}\\."):
        small(**change).run(jobs=1, checkpoint=saved)
    assert saved.read_bytes() == before


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text[:-40], "damaged"),
        (lambda text: text.replace('"mse", 200, ', '"mse", 200, 1'), "damaged"),
        (lambda text: "value\n1.5\n", "not a study checkpoint"),
        (lambda text: "[]", "not a study checkpoint"),
        (lambda text: json.dumps(json.loads(text) | {"format": 3}), "newer release"),
    ],
)
def test_a_file_that_is_no_sound_checkpoint_is_refused_and_kept(tmp_path, spoil, message):
    saved = tmp_path / "saved"
    small().run(jobs=1, checkpoint=saved)
    saved.write_text(text := spoil(saved.read_text()))
    with pytest.raises(ss.DataError, match=message):
        small().run(jobs=1, checkpoint=saved)
    assert saved.read_text() == text


def test_a_checkpoint_that_cannot_be_written_is_refused_before_any_work(tmp_path):
    with pytest.raises(ss.DataError, match="cannot be written"):
        small().run(jobs=1, checkpoint=tmp_path / "absent" / "saved", progress=stop_at(0))


def test_files_of_format_1_still_resume(tmp_path):
    saved, seen = shutil.copy(FILES / "format1.checkpoint.json", tmp_path), []
    study = ss.Study.from_toml(FILES / "format1.toml")
    results = study.run(jobs=1, checkpoint=saved, progress=lambda done, _: seen.append(done))
    assert (seen[0], seen[-1]) == (1000, 2400)
    assert (results.table["used"] == 1200).all()


def test_cells_whose_default_was_corrected_are_run_again_and_the_others_are_kept(tmp_path):
    study = ss.Study.from_toml(FILES / "old_default.toml")
    saved, seen = shutil.copy(FILES / "old_default.checkpoint.json", tmp_path), []
    with pytest.raises(Stop):
        study.run(jobs=1, checkpoint=saved, progress=stop_at(0))
    results = study.run(jobs=1, checkpoint=saved, progress=lambda done, _: seen.append(done))
    assert (seen[0], seen[-1]) == (20, 40)
    pd.testing.assert_frame_equal(results.table, study.run(jobs=1).table)
    assert [one.code for one in results.warnings] == ["cells-redone", "mixed-releases"]
    assert "cell 2 " in results.warnings[0] and f"0.1.0, {ss.__version__}," in results.warnings[1]
    study.run(jobs=1, checkpoint=saved, progress=lambda done, _: seen.append(done))
    assert seen[-2:] == [40, 40]


def test_the_seed_decides_the_figures_and_other_cells_do_not():
    alone = small().run(jobs=1).table["value"].tolist()
    among = small(schemes=["complete:5", "type2:10:6"]).run(jobs=1).table.query("cell == 2")
    assert among["value"].tolist() == alone
    assert small().run(jobs=1, rng=2).table["value"].tolist() != alone
    assert_same(small().run(jobs=1, rng=2), small(seed=2).run(jobs=1).table)


def test_chunks_in_any_order_give_the_mean_and_error_of_all_the_values():
    values, key = np.random.default_rng(0).normal(1e6, 1, (6, 50)), Figure("R", "", "", "")
    values[2, :7] = values[4] = np.nan
    totals = []
    for order in ([0, 1, 2, 3, 4, 5], [5, 2, 0, 4, 3, 1]):
        ledger = Ledger(300, 50)
        for chunk in order:
            ledger = ledger.added(chunk, {key: Moments.of(values[chunk])})
        totals.append(ledger.total[key])
    assert totals[0] == totals[1] and totals[0].used == 243
    assert totals[0].mean == pytest.approx(np.nanmean(values), rel=1e-14)
    assert totals[0].error == pytest.approx(np.nanstd(values, ddof=1) / 243**0.5, rel=1e-9)


def test_a_run_that_cannot_start_leaves_no_checkpoint(tmp_path):
    error, words = (ss.DataError, "client must be") if find_spec("distributed") else (ss.Error, "needs Dask")
    with pytest.raises(error, match=words):
        small().run(client=object(), checkpoint=tmp_path / "saved")
    assert list(tmp_path.iterdir()) == []
