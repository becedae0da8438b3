"""Compile the kernels. With ARBORICITY_CHECKED=1 every array access is bounds-checked."""

import multiprocessing
import os
import zlib
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

checked = os.environ.get("ARBORICITY_CHECKED") == "1"
# Where the compiler is GCC or Clang: debugging symbols double the build time.
flags = [] if os.name == "nt" or checked else ["-O2", "-g0"]
# Each flavour has its own build folder, so that neither is ever taken for the other.
folder = "build/checked" if checked else "build/release"
sources = Path("src/arboricity/_kernels")
declared = b"".join(path.read_bytes() for path in sorted(sources.glob("*.pxd")))


def stamped(source: Path) -> str:
    """Copy a kernel, and add the checksum by which `_kernels/__init__.py` knows that it is current."""
    text = source.read_bytes()
    text += b"\n_checksum = %d\n" % zlib.crc32(declared + text)
    copy = folder / source
    if not copy.exists() or copy.read_bytes() != text:
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(text)
    return copy.as_posix()


kernels = [
    Extension(f"arboricity._kernels.{path.stem}", [stamped(path)], extra_compile_args=flags)
    for path in sorted(sources.glob("[a-z]*.py"))
]
# Cython's support for typed arrays is compiled once, and not into every kernel.
support = Extension("arboricity._kernels._support", [f"{folder}/_support.c"], extra_compile_args=flags)
directives = {
    "language_level": 3,
    "boundscheck": checked,
    "initializedcheck": checked,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
}
setup(
    ext_modules=cythonize(
        [*kernels, support],
        # Workers that are spawned, and not forked, would run this script again.
        nthreads=os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0,
        include_path=["src"],
        compiler_directives=directives,
        shared_utility_qualified_name=support.name,
    ),
    options={"build": {"build_base": folder}, "build_ext": {"parallel": os.cpu_count()}},
)
