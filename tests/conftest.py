import gc


def pytest_collection_finish():
    """Spare the garbage collector the imported libraries and the list of tests, which stay to the end."""
    gc.freeze()


def pytest_make_parametrize_id(val, argname):
    """Keep bytes out of test names. Compressed ones hold the time, and parallel workers must agree."""
    return argname if isinstance(val, bytes) else None
