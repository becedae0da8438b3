import pytest

from arboricity._kernels import elimination, pebbles
from arboricity._structure import blocks, density, layering, series, slack, subgraph


@pytest.fixture(params=["as set", "lowered", "lowered with tiny budgets"])
def thresholds(request, monkeypatch):
    """Run a test again so that graphs small enough for brute force take the paths of large ones."""
    if request.param.endswith("budgets"):
        for name, value in ("ELIMINATION_SCANS", 3), ("SMALL_SCANS", 1), ("SPARE_EDGES", 0):
            monkeypatch.setattr(slack, name, value)
        monkeypatch.setattr(blocks, "UNGUIDED_SCANS", 1)
        monkeypatch.setattr(blocks, "MAX_DEPTH", 1)
        monkeypatch.setattr(elimination, "SPARE_RECORDS", 0)
        monkeypatch.setattr(pebbles, "SEARCHES", 0)
        monkeypatch.setattr(pebbles, "SPARE_STEPS", 0)
    if request.param != "as set":
        monkeypatch.setattr(elimination, "LONG_TEST", 0)
        monkeypatch.setattr(elimination, "FAR_ROOM", 0)
        monkeypatch.setattr(elimination, "LONG_WAY", 0)
        monkeypatch.setattr(series, "FEW_INNER", 1)
        monkeypatch.setattr(density, "FEW_EDGES", 1)
        monkeypatch.setattr(density, "SCREEN_EDGES", 0)
        monkeypatch.setattr(subgraph, "LOCAL_VERTICES", 0)
        monkeypatch.setattr(layering, "SEPARATE_EDGES", 6)
        monkeypatch.setattr(blocks, "FLOW_EDGES", 3)
        monkeypatch.setattr(blocks, "BATCH_EDGES", 6)
        monkeypatch.setattr(blocks, "SPECK", 2)
