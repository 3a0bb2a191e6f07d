"""Public data sets, and switches between the exact methods."""

import os
import signal
from contextlib import contextmanager
from pathlib import Path

import pytest

from bicomplex.linalg import compiling
from bicomplex.linalg.exact import thresholds

ROOT = Path(__file__).parent.parent
SHARED = Path(os.environ.get("BICOMPLEX_DATA", ROOT.parent / "shared"))
AIR = "data/networks/euair/EUAirTransportation_multiplex.edges"

RINGS = ["ZZ", "QQ", "GF(2)", "GF(3)", "GF(2147483647)", f"GF({2**89 - 1})"]
METHODS = {
    "sympy": {"SYMPY_SIDE": 10**9, "SYMPY_BITS": 10**9, "SYMPY_GROWTH": float("inf")},
    "interpreted": {"SYMPY_SIDE": 0, "is_worth_compiling": lambda *_: False},
    "compiled": {"SYMPY_SIDE": 0, "COMPILE_ENTRIES": 0},
    "dense": {"SYMPY_SIDE": 0, "DENSITY": 0.0, "DENSE_FLOOR": 0, "MATCHING_FILL": -1},
    "least fill": {"SYMPY_SIDE": 0, "MATCHING_FILL": -1},
    "pruned matching": {"SYMPY_SIDE": 0, "COMPILE_ENTRIES": 0, "MATCHING_FILL": -1, "MATCHING_ENTRIES": 0},
}


def shared(name):
    """Return the path of a public data file, or skip the test: these files are not ours to ship."""
    if not (SHARED / name).exists():
        pytest.skip(f"the public data set {name} is absent; see docs/architecture.md")
    return SHARED / name


def interruptible():
    """For `preexec_fn`: a suite that was started in the background would pass on its deafness to Ctrl-C."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@contextmanager
def using(method):
    """Send every matrix down one exact path, whatever its size."""
    with pytest.MonkeyPatch.context() as patch:
        for name, value in METHODS[method].items():
            patch.setattr(thresholds if hasattr(thresholds, name) else compiling, name, value)
        yield


with_notes = pytest.mark.filterwarnings("ignore::bicomplex.BicomplexWarning")
"""For tests on untidy input. Everywhere else, a note fails the test."""
