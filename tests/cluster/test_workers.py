"""A real scheduler and two worker processes, all on loopback."""

import ipaddress
import json
import os
import signal
import socket
import subprocess
import sys
import time
from fractions import Fraction
from functools import partial
from pathlib import Path

import dask
import dask.dataframe as dd
import distributed
import numpy as np
import psutil
import pyarrow.parquet as pq
import pytest

import arboricity as arb
from arboricity._base.progress import listening
from arboricity._cluster import connection, pieces, tasks

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::arboricity.ArboricityWarning")]


@pytest.fixture(scope="module")
def running():
    with connection.embedded(2, 2**30) as client:
        yield client


@pytest.fixture
def client(running, small_pieces, monkeypatch):
    monkeypatch.setattr(pieces, "PIECE_ROWS", 400)
    running.wait_for_workers(2, timeout=60)
    with dask.config.set(scheduler="dask.distributed"):
        yield running


@pytest.fixture
def graph(skewed, store):
    """Sparse ids, with every edge given from both ends, in `edges` and `whole.txt`. Returns the graph."""
    once = skewed(3, 600) * 9_000_000_000_000_001
    both = np.vstack([once, once[:, ::-1]])
    store({"source": both[:, 0], "target": both[:, 1]}, 3)
    np.savetxt("whole.txt", both, "%d")
    return arb.read("whole.txt")


def test_the_commands_match_those_on_one_machine(client, graph, command):
    cluster = ["edges", "--cluster", client.scheduler.address]
    for name in ("measure", "primes", "nucleolus"):
        local = command(name, "whole.txt", "--json").json
        for fields in (local, *local.get("prime_sets", [])):
            for key in ("shares", "non_prime", *["edges"] * (fields is not local)):
                fields.pop(key, None)
        mark = {} if name == "measure" else {"abridged": True}  # A measure has no lists to leave out.
        assert command(name, *cluster, "--json", "-o", name).json == local | mark
    shares = arb.nucleolus(graph)
    assert list(map(Fraction, pq.read_table("nucleolus")["share"].to_pylist())) == list(shares)
    assert pq.read_table("measure")["densest"].to_pylist() == [int(share > 0) for share in shares]
    assert pq.read_table("primes")["height"].to_pylist() == list(shares.to_dict("height").values())


def test_densest_on_the_workers_is_that_of_one_machine_and_verifies(client, graph, command):
    found = command("densest", "edges", "--cluster", client.scheduler.address, "--json", "-o", "out").json
    local = arb.densest_subgraph(graph)
    assert found["abridged"] and found["density"] == str(local.density)
    assert sorted(map(str, found["densest_vertices"])) == sorted(local.vertices)
    assert np.flatnonzero(pq.read_table("out")["in_densest"]).tolist() == local.edges.tolist()
    assert arb.verify(graph, found)


def test_the_summary_names_the_edges_that_pay(client, command):
    Path("paw.txt").write_text("a b\nb c\nc a\nc d\n")
    for name, numbers in {"nucleolus": "2/3 0.6667 3 2 0", "primes": "0 3 2 0 1 -"}.items():
        text = " ".join(command(name, "paw.txt", "--cluster", client.scheduler.address).out.split())
        assert "4 vertices, 4 edges" in text and "hold 3 of the 4 edges" in text
        assert "Ends: columns 1 and 2. First edge: a - b." in text
        assert text.endswith(f"{numbers} a-b, b-c, c-a")


def test_the_workers_keep_two_sides_apart_and_take_the_ends_from_an_index(client):
    ratings = dd.from_dict({"user": [1, 1, 2, 2, 2], "film": [1, 2, 1, 2, 2]}, npartitions=2)
    counts = ratings.groupby(["user", "film"]).size()
    graph = arb.as_graph(counts, weight="weight", two_mode=True)
    assert (graph.num_vertices, graph.num_edges, arb.fractional_arboricity(graph)) == (4, 4, 2)


def test_errors_on_a_worker_reach_the_user_as_one_line(client, command):
    Path("g.csv").write_text("from,to,w\na,b,1\nb,c,-2\n")
    outcome = command("measure", "g.csv", "--weight", "w", "--cluster", client.scheduler.address)
    assert (outcome.status, outcome.err) == (2, "Error: g.csv, line 3: the weight '-2' is negative\n")
    outcome = command("measure", "g.csv", "--memory", "100B", "--cluster", client.scheduler.address)
    assert outcome.status == 2 and "2 edges on 3 vertices are left" in outcome.err


def test_a_data_frame_with_text_ids_is_solved_on_the_workers(client, graph):
    frame = dd.read_parquet(Path("edges").absolute()).astype(str).persist()
    spread = arb.as_graph(frame)
    assert all(isinstance(piece.result, distributed.Future) for piece in spread._parts.pieces)
    table = arb.nucleolus(spread).to_dask().compute()
    assert list(map(Fraction, table["share"])) == list(arb.nucleolus(graph))


@pytest.mark.parametrize(("senders", "receivers"), [(1, 1), (1, 5), (5, 1), (3, 4), (7, 5)])
def test_a_shuffle_transposes_in_one_hop_or_two(senders, receivers, client, monkeypatch):
    monkeypatch.setattr(tasks, "MOST_DIRECT", 4)
    steps = [tasks.Step(lambda s=s: [(s, r) for r in range(receivers)]) for s in range(senders)]
    shuffled = tasks.shuffle(steps, receivers)
    assert sum("barrier" in str(key) for key in tasks.graph_of(shuffled)) > 1 or senders < 7
    received = tasks.run("", fetch=shuffled)[1]
    assert received == [[(s, r) for s in range(senders)] for r in range(receivers)]


def test_a_worker_that_dies_in_the_middle_of_a_shuffle_loses_no_shard(client, tmp_path):
    def send(sender, marker=tmp_path / "died"):
        runs = distributed.get_worker().plugins["shuffle"].shuffle_runs.heartbeat()
        if runs and not marker.exists():  # This worker has a part in the shuffle already.
            marker.touch()
            os._exit(1)
        time.sleep(0.02)
        return [(sender, receiver) for receiver in range(4)]

    steps = [tasks.Step(partial(send, sender)) for sender in range(20)]
    received = tasks.run("", fetch=tasks.shuffle(steps, 4))[1]
    assert Path("died").exists() and received == [[(s, r) for s in range(20)] for r in range(4)]


@pytest.mark.parametrize("stage", ["Numbering the edges", "Peeling, round 1"])
def test_a_worker_killed_in_mid_run_changes_nothing(stage, client, graph, load):
    killed = []

    def kill(now, done, _):
        if now == stage and done == 1 and not killed:
            held = client.has_what()
            victim = max(held, key=lambda worker: len(held[worker]))
            assert held[victim]
            killed.append(client.run(os.getpid, workers=[victim])[victim])
            psutil.Process(killed[0]).kill()

    with listening(kill):
        shares = arb.nucleolus(load("edges"))
        shares.write("out")
    assert killed and killed[0] not in client.run(os.getpid).values()
    local = arb.nucleolus(graph)
    assert list(shares) == list(local) and list(shares.partition) == list(local.partition)
    assert list(map(Fraction, pq.read_table("out")["share"].to_pylist())) == list(local)


def test_an_address_without_a_scheduler_is_an_error(graph, command, monkeypatch):
    monkeypatch.setattr(connection, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        outcome = command("measure", "edges", "--cluster", f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert outcome.status == 2 and "cannot reach a scheduler" in outcome.err


# Every process of the command notes each address before using it, and is stopped if it is not loopback.
WATCH = """
import os, sys
def watch(event, arguments):
    if event in ("socket.bind", "socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        with open(os.environ["ADDRESSES"], "a") as log:
            print(os.getpid(), arguments[1][0] or "0.0.0.0", file=log)
        if arguments[1][0] not in ("127.0.0.1", "::1"):
            raise PermissionError("not loopback")
sys.addaudithook(watch)
"""


def test_the_embedded_cluster_stays_on_loopback_and_leaves_nothing_behind(graph, tmp_path):
    for folder in ("site", "spill"):
        Path(folder).mkdir()
    Path("site/sitecustomize.py").write_text(WATCH)
    names = {"ADDRESSES": "addresses", "DASK_TEMPORARY_DIRECTORY": "spill"}
    path = os.pathsep.join([str(tmp_path / "site"), *sys.path])
    done = subprocess.run(
        [sys.executable, "-m", "arboricity", "measure", "edges", "--cluster", "local", "--json"],
        env=os.environ
        | {name: str(tmp_path / value) for name, value in names.items()}
        | {"PYTHONPATH": path},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["fractional_arboricity"] == str(arb.fractional_arboricity(graph))
    assert all(line.startswith("Note: ") for line in done.stderr.splitlines())
    uses = [line.split() for line in Path("addresses").read_text().splitlines()]
    assert all(ipaddress.ip_address(host).is_loopback for _, host in uses)
    processes = {int(pid) for pid, _ in uses}
    assert len(processes) > 1 and not any(map(psutil.pid_exists, processes))
    assert not list(Path("spill").iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
def test_ctrl_c_stops_the_embedded_cluster_without_a_traceback(graph):
    # The terminal sends the signal to every process of the command. The note on loops comes in mid-run.
    start = "import signal as s, arboricity._cli as c; s.signal(2, s.default_int_handler); exit(c.main())"
    arguments = ["primes", "edges", "--cluster", "local", "--threads", "1", "-o", "out"]
    with subprocess.Popen(
        [sys.executable, "-c", start, *arguments], stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        assert "loop" in process.stderr.readline()
        os.killpg(process.pid, signal.SIGINT)
        rest = [line for line in process.stderr.read().splitlines() if line and not line.startswith("Note: ")]
    assert (process.returncode, rest) == (130, ["Interrupted."])
    assert sorted(path.name for path in Path().iterdir()) == ["edges", "whole.txt"]
