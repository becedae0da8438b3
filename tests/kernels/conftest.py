import pytest

from arboricity._kernels import elimination, pebbles


@pytest.fixture(params=["blocking flows", "directed", "push-relabel"])
def searches(request, monkeypatch):
    """Run a test again so that small graphs get the searches that long tests get in large ones."""
    if request.param == "directed":
        monkeypatch.setattr(elimination, "LONG_TEST", 0)
        monkeypatch.setattr(elimination, "FAR_ROOM", 0)
        monkeypatch.setattr(elimination, "LONG_WAY", 0)
    if request.param == "push-relabel":
        monkeypatch.setattr(pebbles, "SEARCHES", 0)
        monkeypatch.setattr(pebbles, "SPARE_STEPS", 0)
