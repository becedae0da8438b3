import threading

import pytest

from arboricity._base.threads import run_tasks


def halves(span):
    low, high = span
    middle = (low + high) // 2
    return (low, []) if high - low == 1 else (None, [(low, middle), (middle, high)])


@pytest.mark.parametrize("threads", [1, 3])
def test_every_task_runs_once(threads):
    assert sorted(r for r in run_tasks(halves, (0, 500), threads) if r is not None) == list(range(500))


def test_a_chain_of_tasks_stays_on_one_thread():
    results = run_tasks(lambda left: (threading.get_ident(), [left - 1] if left else []), 50, 4)
    assert len(set(results) - {None}) == 1


def test_an_error_reaches_the_caller_and_ends_the_other_tasks():
    def work(task):
        if task == "bad":
            raise KeyError(task)
        return None, ["bad", "endless"] if task == "first" else ["endless"]

    with pytest.raises(KeyError):
        list(run_tasks(work, "first", 2))
