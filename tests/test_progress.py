import contextlib

import pytest
import samples

import arboricity as arb


def test_a_listener_hears_the_stages_only_inside_its_block():
    heard = []
    with arb.progress(lambda *report: heard.append(report)):
        arb.nucleolus(samples.grid(400))
    assert heard and all(isinstance(stage, str) and done >= 0 and total >= 0 for stage, done, total in heard)
    heard.clear()
    arb.nucleolus(samples.grid(400))
    assert not heard


def test_a_listener_can_cancel_the_work():
    def cancel(stage, done, total):
        raise TimeoutError

    with pytest.raises(TimeoutError), arb.progress(cancel):
        arb.hierarchy(samples.grid(400))


def test_a_listener_must_be_a_function():
    with pytest.raises(arb.InputError, match="must be a function"), arb.progress(True):
        pass


CELL = """
import sys, threading, arboricity as arb
from arboricity._base.progress import ticker
sys.modules["arboricity._text.progress"].DELAY = 0
shown = threading.Event()
get_ipython().display_pub.publish = lambda data, publish=get_ipython().display_pub.publish, **rest: (
    publish(data, **rest), "max=" in str(data) and shown.set()
)
with arb.progress():
    ticker("<counting>", 4)(3)
    shown.wait(30)
"""


@pytest.mark.slow
def test_a_notebook_shows_a_bar_under_the_cell_and_then_clears_it(tmp_path, monkeypatch):
    from jupyter_client.manager import run_kernel

    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    messages = []
    with contextlib.chdir(tmp_path), run_kernel(kernel_name="python3") as kernel:
        reply = kernel.execute_interactive(CELL, output_hook=messages.append, timeout=120)
    assert reply["content"]["status"] == "ok"
    *_, bar, last = (message["content"]["data"] for message in messages if "display" in message["msg_type"])
    assert bar["text/html"] == '<label>&lt;counting&gt; <progress value="3" max="4"></progress></label>'
    assert last == {"text/plain": ""}
