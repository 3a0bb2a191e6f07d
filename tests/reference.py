"""The definitions, written naively with dense matrices. Nothing here calls the library's algorithms."""

from fractions import Fraction
from itertools import combinations, product

import numpy as np

import bicomplex as bc

SIDES = ("top", "bottom")


def subsets(items):
    return [part for size in range(len(items) + 1) for part in combinations(sorted(items), size)]


def rank(matrix, modulus=0):
    """Schoolbook Gaussian elimination, over Q or modulo a prime."""
    rows = [[x % modulus if modulus else Fraction(x) for x in row] for row in np.array(matrix, object).tolist()]
    found = 0
    while rows:
        row = rows.pop()
        if (j := next((j for j, x in enumerate(row) if x), None)) is not None:
            found += 1
            rows = [
                [a * row[j] - b * other[j] for a, b in zip(other, row, strict=True)] if other[j] else other
                for other in rows
            ]
            rows = [[x % modulus for x in other] for other in rows] if modulus else [_tamed(other) for other in rows]
    return found


def _tamed(row):
    lead = next((x for x in row if x), 1)
    return row if abs(lead) == 1 else [x / lead for x in row]


def modulus_of(ring):
    return int(ring[3:-1]) if ring.startswith("GF") else 0


def step(k, l, side, by):
    return (k + by, l) if side == "top" else (k, l + by)


def laplacian(down, up, below, here, above):
    """Return the outer and inner parts of L, from dense boundaries and three lists of weights."""
    below, here, above = (np.array([Fraction(w) for w in weights], object) for weights in (below, here, above))
    down, up = np.array(down, object), np.array(up, object)
    return (up * above) @ up.T / here[:, None], (down.T / below) @ down * here


def symmetric_form(matrix, weights):
    root = np.sqrt(np.array(weights, float))
    return root[:, None] * np.array(matrix, float).reshape(len(root), len(root)) / root


def chain_laplacian(chains, n):
    weights = (chains.weights(m).tolist() for m in (n - 1, n, n + 1))
    return sum(laplacian(chains.boundary(n).toarray(), chains.boundary(n + 1).toarray(), *weights))


def components(vertices, edges):
    """Return the vertex sets of a graph's components."""
    parts = [{v} for v in vertices]
    for edge in edges:
        touched = [part for part in parts if part & set(edge)]
        parts = [part for part in parts if part not in touched] + [set().union(*touched)]
    return parts


class Naive(bc.BisimplicialSet):
    """A crossimplicial complex as a set of Python tuples, with one face at a time."""

    total_shift = 1

    def __init__(self, generators, weight=lambda cell: 1):
        self.all = {cell for top, bottom in generators for cell in product(subsets(top), subsets(bottom))} - {((), ())}
        self.weigh = weight

    @classmethod
    def of(cls, space):
        return cls(space.maximal_cells(), space.weight)

    def bidegrees(self):
        return sorted({(len(top) - 1, len(bottom) - 1) for top, bottom in self.all})

    def cells(self, k, l):
        return sorted(cell for cell in self.all if (len(cell[0]), len(cell[1])) == (k + 1, l + 1))

    def face(self, cell, i, side):
        top, bottom = cell
        return (top[:i] + top[i + 1 :], bottom) if side == "top" else (top, bottom[:i] + bottom[i + 1 :])

    def weight(self, cell):
        return self.weigh(cell)

    def signed_faces(self, cell, side):
        faces = {self.face(cell, i, side): (-1) ** i for i in range(len(cell[SIDES.index(side)]))}
        return {face: sign for face, sign in faces.items() if face != ((), ())}

    def dense_boundary(self, k, l, side):
        faces, cells = self.cells(*step(k, l, side, -1)), self.cells(k, l)
        matrix = np.zeros((len(faces), len(cells)), int)
        for j, cell in enumerate(cells):
            for face, sign in self.signed_faces(cell, side).items():
                matrix[faces.index(face), j] = sign
        return matrix

    def dense_betti(self, k, l, side):
        ranks = (rank(self.dense_boundary(*step(k, l, side, by), side)) for by in (0, 1))
        return len(self.cells(k, l)) - sum(ranks)

    def dense_parts(self, k, l, side):
        weights = ([self.weight(cell) for cell in self.cells(*step(k, l, side, by))] for by in (-1, 0, 1))
        return laplacian(self.dense_boundary(k, l, side), self.dense_boundary(*step(k, l, side, 1), side), *weights)

    def dense_symmetric(self, k, l, side):
        return symmetric_form(sum(self.dense_parts(k, l, side)), [self.weight(cell) for cell in self.cells(k, l)])

    def dense_stages(self, k, l, side):
        """The paper's method: one `eigh` of the whole Laplacian. Returns {eigenvalue: intensities}."""
        values, vectors = np.linalg.eigh(self.dense_symmetric(k, l, side))
        groups = np.split(np.arange(len(values)), np.flatnonzero(np.diff(values) > 1e-9) + 1)
        stages = {abs(round(values[group].mean(), 10)): np.linalg.norm(vectors[:, group], axis=1) for group in groups}
        return {value: np.where(norms > 1e-7, norms, 0) for value, norms in stages.items()}

    def dense_ranking(self, k, l, side):
        """Return rows (face, rank, persistence, last eigenvalue, harmonic, principal)."""
        stages, faces = self.dense_stages(k, l, side), [cell[1 - SIDES.index(side)] for cell in self.cells(k, l)]
        rows = []
        for face in sorted(set(faces)):
            hubness = {
                value: sum(x for f, x in zip(faces, stages[value], strict=True) if f == face) for value in stages
            }
            present = [value for value in stages if hubness[value]]
            rows.append((face, len(present), max(present), hubness.get(0, 0), hubness[max(stages)]))
        rows.sort(key=lambda row: (-row[1], -row[2]))
        return [(row[0], 1 + sum(other[1:3] > row[1:3] for other in rows), *row[1:]) for row in rows]


def diffusion_generators(nodes, top_edges, bottom_edges, symmetric):
    top, bottom = ({frozenset(edge) for edge in edges} for edges in (top_edges, bottom_edges))
    cross = {(i, j) for i, j in product(nodes, nodes) if frozenset((i, j)) in top and (symmetric or i < j)}
    generators = [((i,), ()) for i in nodes] + [((i,), (j,)) for i, j in cross]
    for size in (1, 2, 3):
        for clique in combinations(nodes, size):
            if all(frozenset(pair) in bottom for pair in combinations(clique, 2)):
                generators.append(((), clique))
                generators += [((i,), clique) for i in nodes if size == 2 and all((i, j) in cross for j in clique)]
    return generators


def cubical_complex(pixels, ndim):
    """The closed pixels at some indices, with each cube named by twice its centre."""

    def axes(cube):
        return [axis for axis, x in enumerate(cube) if x % 2]

    def boundary(cube):
        for (i, axis), by in product(enumerate(axes(cube)), (1, -1)):
            yield (*cube[:axis], cube[axis] + by, *cube[axis + 1 :]), (-1) ** i * by

    cubes = sorted({cube for pixel in pixels for cube in product(*(range(2 * x, 2 * x + 3) for x in pixel))})
    return bc.ChainComplex.from_cells({n: [c for c in cubes if len(axes(c)) == n] for n in range(ndim + 1)}, boundary)


def persistent_betti(filtration, n, a, b, modulus=0):
    """The rank of Hₙ(a) → Hₙ(b): the cycles at a, less the boundaries at b that lie in the cells at a."""
    chains = filtration.space.chain_complex() if hasattr(filtration.space, "chain_complex") else filtration.space
    old, cofaces = entered(filtration, n, a), entered(filtration, n + 1, b)
    down, up = chains.boundary(n).toarray()[:, old], chains.boundary(n + 1).toarray()[:, cofaces]
    return int(old.sum()) - rank(down, modulus) - rank(up, modulus) + rank(up[~old], modulus)


def entered(filtration, n, value):
    sign = -1 if filtration.descending else 1
    return np.array([sign * x <= sign * value and sign * x < np.inf for x in filtration.values(n).tolist()], bool)
