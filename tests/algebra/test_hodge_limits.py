"""A Laplacian or an adjacency matrix with too many entries is refused before it is formed."""

import subprocess
import sys

import numpy as np
import pytest
from scipy import sparse

CAPPED = """
import resource
import numpy as np
import bicomplex as bc
from bicomplex.errors import LimitError

def star(leaves):
    return bc.SimplicialComplex(np.column_stack([np.zeros(leaves, int), np.arange(1, leaves + 1)]))

cross = bc.CrossComplex([((0,), (leaf,)) for leaf in range(50_000)])
polygon = bc.ChainComplex({1: np.ones((50_000, 1), int)})
calls = [
    lambda: star(50_000).laplacian(1),
    lambda: star(50_000).exact_laplacian(1),
    lambda: cross.laplacian(0, 0, "bottom"),
    lambda: cross.adjacency(0, 0, "bottom", "inner"),
    lambda: bc.Filtration(star(50_000), len).laplacian(1, 2),
    lambda: polygon.laplacian(0),
    lambda: bc.Filtration(polygon, {0: np.zeros(50_000), 1: [0]}).laplacian(0, 0),
    lambda: star(20_000).laplacian(1),
    lambda: star(9_000).exact_laplacian(1),
]
resource.setrlimit(resource.RLIMIT_AS, (4 * 2**30, 4 * 2**30))
for call in calls:
    try:
        call()
    except LimitError as error:
        print(error)
print(star(50_000).laplacian(1, "up").nnz, star(50_000).laplacian(0).nnz)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
def test_dense_products_raise_limit_errors_under_a_cap_on_memory():
    done = subprocess.run([sys.executable, "-c", CAPPED], capture_output=True, text=True, check=True)
    lines = done.stdout.splitlines()
    assert ["at least 2,500,000,000 entries" in line for line in lines[:7]] == [True] * 7
    assert ["fit in the memory" in line for line in lines[7:9]] == [True] * 2
    assert lines[9:] == ["0 150001"]


@pytest.mark.parametrize("density", [0.01, 0.1, 0.9])
def test_the_limit_is_on_the_true_number_of_entries(density, monkeypatch):
    from bicomplex.algebra.hodge import limits as product_size
    from bicomplex.errors import LimitError

    monkeypatch.setattr(product_size, "_AT_ONCE", 50)
    monkeypatch.setattr(product_size, "_HARMLESS_BYTES", 5_000)
    dense = np.random.default_rng(0).random((60, 80)) < density
    count = np.count_nonzero(dense.T @ dense)
    halves = [sparse.csr_array(dense[:30]), sparse.csc_array(dense[30:])]
    product_size.check_product(halves, product_size.Budget(count, 1000), "It", "")
    with pytest.raises(LimitError, match=f"at least {count:,} entries"):
        product_size.check_product(halves, product_size.Budget(count - 1, 1000), "It", "")
