"""Compiled loops, one algorithm a file: arrays in, arrays out.

Their sources do not work as plain Python, so each must have been compiled from the text that is here now.
"""

import zlib
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path


def _check(folder: Path) -> None:
    declared = b"".join(path.read_bytes() for path in sorted(folder.glob("*.pxd")))
    # Those that others depend on are loaded first. setup.py gives each its checksum.
    first = {"primitives": 0, "pebbles": 1}
    for source in sorted(folder.glob("[a-z]*.py"), key=lambda path: first.get(path.stem, len(first))):
        name = f"{__name__}.{source.stem}"
        checksum = zlib.crc32(declared + source.read_bytes())
        if getattr(find_spec(name), "origin", "").endswith(".py"):
            fault = "is not compiled"
        elif getattr(import_module(name), "_checksum", None) != checksum:
            fault = "has changed since it was compiled"
        else:
            continue
        raise ImportError(
            f"the kernel {source} {fault}; run `pip install -e .` at the top of the source tree"
        )


_check(Path(__file__).parent)
