import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from kernel_cases import cases

import arboricity
from arboricity._kernels.primitives import adjacency, total_work


def test_adjacency_lists_hold_each_half_at_its_vertex():
    for case in cases(50):
        start, arcs = adjacency(case.ends, case.n)
        for v in range(case.n):
            halves = np.flatnonzero(case.ends == v)[::-1]
            assert arcs[start[v] : start[v + 1]].tolist() == [(case.ends[h ^ 1], h) for h in halves]


def test_a_kernel_counts_its_steps_and_ticks():
    ticks, before = [], total_work()
    adjacency(np.arange(3 << 20, dtype=np.int32) % 2, 2, ticks.append)
    assert (total_work() - before, len(ticks)) == (3 << 20, 2)


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ("peeling.py", "peeling.py has changed since it was compiled"),
        ("primitives.pxd", "primitives.py has changed since it was compiled"),
        ("pebbles.pxd", "has changed since it was compiled"),
        ("new.py", "new.py is not compiled"),
    ],
)
def test_a_stale_or_uncompiled_kernel_says_so_at_import(tmp_path, changed, message):
    shutil.copytree(Path(arboricity.__file__).parent, tmp_path / "arboricity")
    with (tmp_path / "arboricity" / "_kernels" / changed).open("a") as file:
        file.write("# changed\n")
    run = subprocess.run(
        [sys.executable, "-c", "import arboricity"], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.stderr.splitlines()[-1].startswith("ImportError") and message in run.stderr
