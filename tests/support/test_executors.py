import contextlib
import json
import multiprocessing
import operator
import os
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from unittest.mock import Mock

import numpy as np
import pytest
from clouds import gaussian
from distributed import Client
from distributed.comm import CommClosedError
from serving import free_port, wait_for_port

import depthviz as dv
from depthviz.cli import main
from depthviz.depths import Simplicial
from depthviz.support import executors
from depthviz.support.dask_internals import client_of
from depthviz.support.parallel import Workers

POINTS = gaussian(0, 6000, 2).round(3)


def same_run(one, other):
    np.testing.assert_equal([vars(step) for step in one.rounds], [vars(step) for step in other.rounds])


@contextlib.contextmanager
def cluster(folder, workers):
    """A scheduler and its workers, each a process of its own, on loopback alone."""
    port = free_port()
    processes = []

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0"]
        processes.append(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", str(port))
        for _ in range(workers):
            start("worker", f"127.0.0.1:{port}", "--nthreads", "1", "--no-nanny")
        wait_for_port(port, processes[0])
        with Client(f"127.0.0.1:{port}", set_as_default=False) as client:
            client.wait_for_workers(workers, timeout=120)
            yield client, processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def kill_at(wanted, process):
    def progress(stage, done):
        if stage == wanted and done:
            process.kill()

    return progress


@pytest.mark.slow
def test_standard_executors_give_the_local_result():
    spawned = ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))
    for executor in (ThreadPoolExecutor(1), ThreadPoolExecutor(5), spawned):
        with executor:
            same_run(dv.solve(POINTS, seed=3, executor=executor), dv.solve(POINTS, seed=3))
            assert dv.depth(POINTS, executor=executor).tolist() == dv.depth(POINTS).tolist()


def test_a_process_gets_the_points_once():
    class Counting(ProcessPoolExecutor):
        sent = 0

        def submit(self, job, *arguments):
            self.sent += any(isinstance(argument, Simplicial) for argument in arguments)
            return super().submit(job, *arguments)

    with Counting(1, multiprocessing.get_context("spawn")) as executor:
        dv.solve(POINTS, executor=executor)
    assert executor.sent == 1


def test_a_progress_callback_that_raises_cancels_the_rest():
    started = []

    def progress(stage, done):
        if done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        list(Workers(progress=progress).map(list.append, started, range(10_000), "Working"))
    assert 0 < len(started) < 1000


@pytest.mark.slow
def test_a_cluster_outlives_a_worker_but_not_its_scheduler(tmp_path, capsys):
    np.save(file := tmp_path / "cloud.npy", POINTS)
    local = dv.solve(POINTS, seed=3)
    with cluster(tmp_path, 2) as (client, (scheduler, worker, _)):
        line = ["median", str(file), "--seed", "3", "--json", "--scheduler", client.scheduler.address]
        assert main(line) == 0
        answer = json.loads(capsys.readouterr().out)
        assert (answer["rows"], answer["cost"]) == ((local.selected + 1).tolist(), local.cost)
        champion = {"seed": 3, "strategy": "champion"}
        same_run(dv.solve(POINTS, executor=client.get_executor(), **champion), dv.solve(POINTS, **champion))
        assert client_of(client.get_executor()) is client
        work = Workers(client.get_executor(pure=False))
        for shared in [POINTS] * 3:
            assert list(work.map(operator.is_not, shared, range(20), "Working")) == [True] * 20
            client.amm.run_once()  # Dask's own clean-up of spare copies
        assert [len(logs) for logs in client.run(lambda dask_worker: dask_worker.transfer_incoming_log).values()] == [
            0,
            0,
        ]
        same_run(dv.solve(POINTS, seed=3, executor=client.get_executor(), progress=kill_at("Round 15", worker)), local)
        assert worker.poll() is not None
        with pytest.raises(ConnectionError, match="scheduler has stopped"):
            dv.solve(POINTS, executor=client.get_executor(), progress=kill_at("Round 15", scheduler))
        assert main(line) == 2
        assert "No Dask scheduler answers" in capsys.readouterr().err


def test_a_scheduler_that_stops_while_it_is_asked_gets_the_same_message(monkeypatch):
    client = Mock(status="running", nthreads=Mock(side_effect=CommClosedError))
    monkeypatch.setattr(executors, "client_of", lambda _: client)
    with pytest.raises(ConnectionError, match="scheduler has stopped"):
        executors.runner_for(Mock()).check()


def python(program, **options):
    return subprocess.check_output([sys.executable, "-c", program], text=True, timeout=240, **options).strip()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_pool_can_solve_after_its_parent_has():
    program = """
import multiprocessing, numpy as np, depthviz as dv
def median(seed):
    return dv.solve(np.random.RandomState(0).normal(size=(3000, 2)), seed=seed).selected.tolist()
own = median(0)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map_async(median, [0, 1]).get(60) == [own, own])
"""
    assert python(program) == "True"


@pytest.mark.slow
def test_losing_the_last_worker_is_an_error(tmp_path, monkeypatch):
    monkeypatch.setattr("depthviz.support.executors.WORKER_GRACE", 0.5)
    with cluster(tmp_path, 1) as (client, (_, worker)), pytest.raises(ConnectionError, match="last worker"):
        dv.solve(POINTS, executor=client.get_executor(), progress=kill_at("Round 15", worker))
