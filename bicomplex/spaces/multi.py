"""Crossimplicial multicomplexes: a family of layers, with a crossimplicial complex for each pair of them."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from itertools import combinations, permutations
from typing import Any, NamedTuple, Protocol, TypeVar

from bicomplex.algebra.bigraded import SIDES, BettiVector, as_bidegree
from bicomplex.algebra.cells import is_pair
from bicomplex.algebra.linear import require_mapping
from bicomplex.errors import InputError, InputTypeError, NotFoundError
from bicomplex.hints import Bidegree
from bicomplex.linalg.rings import RingLike, as_ring
from bicomplex.parallel import fan_out
from bicomplex.spaces.cross import CrossComplex
from bicomplex.tables import Table

R = TypeVar("R")
LayerPair = tuple[Any, Any]

LOW_BIDEGREES = ((0, -1), (1, -1), (-1, 0), (-1, 1), (0, 0))
"""The bidegrees of the paper's cross-Betti table."""


class Liftable(Protocol):
    """What this layer needs of a multilayer network."""

    @property
    def layers(self) -> Sequence[Hashable]: ...
    def _lifter(self, lift: Any, **options: Any) -> tuple[str, Callable[[Any, Any], CrossComplex]]: ...


class BettiRow(NamedTuple):
    """The cross-Betti vector `(top, bottom)` of one pair of layers at one bidegree."""

    top_layer: Any
    bottom_layer: Any
    k: int
    l: int
    top: int
    bottom: int


class MultiComplex(Mapping[LayerPair, CrossComplex]):
    """A mapping from pairs of layers `(s, t)` to crossimplicial complexes with s on top.

    Parameters
    ----------
    bicomplexes : dict
        A layer must have the same vertices in each complex that it is part of.
    directed : bool
        If false, `(t, s)` is `(s, t)` swapped, and only one of the two is listed.
    """

    def __init__(self, bicomplexes: Mapping[LayerPair, CrossComplex], *, directed: bool = False) -> None:
        require_mapping(bicomplexes, "bicomplexes", '{("s", "t"): X}')
        given: dict[LayerPair, CrossComplex] = {}
        vertices: dict[Hashable, set[Any]] = {}
        for pair, space in bicomplexes.items():
            if not (is_pair(pair) and pair[0] != pair[1] and isinstance(space, CrossComplex)):
                raise InputTypeError(f"At {pair!r}: each key is two different layers, and each value a CrossComplex.")
            for layer, side in zip(pair, SIDES, strict=True):
                for vertex in vertices.setdefault(layer, set(space.vertices(side))) ^ set(space.vertices(side)):
                    raise InputError(
                        f"The vertex {vertex!r} of layer {layer!r} is in only some of that layer's bicomplexes. "
                        "List it in all, with top_vertices= or bottom_vertices=."
                    )
            if directed or pair[::-1] not in given:
                given[pair] = space
            elif given[pair[::-1]] != space.swapped():
                raise InputError(f"{pair!r} is not {pair[::-1]!r} swapped. Give one of them, or directed=True.")
        self._layers, self._directed = tuple(vertices), bool(directed)
        self._makers: dict[LayerPair, Callable[[], CrossComplex]] = {
            pair: partial(_same, x) for pair, x in given.items()
        }

    @classmethod
    def from_network(
        cls,
        network: Liftable,
        lift: str | None = None,
        *,
        symmetric: bool = False,
        weighted: bool = False,
        max_dim: int | None = None,
    ) -> "MultiComplex":
        """Lift every pair of layers, as `MultilayerNetwork.lift` does. A pair is lifted when it is looked up.

        The diffusion lift gives a directed multicomplex, and the clique lift an undirected one.
        """
        if not hasattr(network, "_lifter"):
            raise InputTypeError(f"Expected a MultilayerNetwork, not {type(network).__name__}.")
        name, lifter = network._lifter(lift, symmetric=symmetric, weighted=weighted, max_dim=max_dim)
        pairs = (permutations if name == "diffusion" else combinations)(network.layers, 2)
        return cls._lazy(network.layers, pairs, lifter, directed=name == "diffusion")

    @classmethod
    def _lazy(
        cls,
        layers: Iterable[Hashable],
        pairs: Iterable[Any],
        make: Callable[[Any, Any], CrossComplex],
        *,
        directed: bool,
    ) -> "MultiComplex":
        made = object.__new__(cls)
        made._layers, made._directed = tuple(layers), directed
        made._makers = {pair: partial(make, *pair) for pair in pairs}
        return made

    @property
    def layers(self) -> tuple[Any, ...]:
        """The names of the layers."""
        return self._layers

    @property
    def directed(self) -> bool:
        """Whether `(s, t)` and `(t, s)` are independent."""
        return self._directed

    def map(self, function: Callable[[CrossComplex], R], *, executor: Executor | None = None) -> dict[LayerPair, R]:
        """Return `function(X)` for the complex of each pair. With an executor, it must be picklable."""
        results = fan_out(partial(_applied, function), list(self._makers.values()), executor, "layer pairs")
        return dict(zip(self._makers, results, strict=True))

    def betti_table(
        self, degrees: Iterable[Bidegree] = LOW_BIDEGREES, ring: RingLike = "QQ", *, executor: Executor | None = None
    ) -> Table[BettiRow]:
        """Return the cross-Betti vectors of every pair: by default at the five bidegrees of the paper's table."""
        bidegrees = [as_bidegree(at) for at in degrees]
        vectors = self.map(partial(_betti_vectors, bidegrees, as_ring(ring)), executor=executor)
        rows = (BettiRow(*pair, *at, *vector) for pair in vectors for at, vector in vectors[pair].items())
        return Table._from_rows(BettiRow, rows)

    def __getitem__(self, pair: LayerPair) -> CrossComplex:
        if pair not in self:
            known = ", ".join(repr(layer) for layer in self._layers)
            raise NotFoundError(f"There is no bicomplex for {pair!r}. The layers are {known}.")
        return self._makers[pair]() if pair in self._makers else self._makers[pair[::-1]]().swapped()

    def __contains__(self, pair: Any) -> bool:
        return isinstance(pair, tuple) and (pair in self._makers or (not self._directed and pair[::-1] in self._makers))

    def __iter__(self) -> Iterator[LayerPair]:
        return iter(self._makers)

    def __len__(self) -> int:
        return len(self._makers)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MultiComplex):
            return NotImplemented
        same_kind = (self.directed, len(self), set(self.layers)) == (other.directed, len(other), set(other.layers))
        return same_kind and all(pair in other and self[pair] == other[pair] for pair in self)

    def __repr__(self) -> str:
        kind = "directed" if self._directed else "undirected"
        return f"<MultiComplex, {kind}, with {len(self._layers)} layers and {len(self)} bicomplexes>"


def _betti_vectors(bidegrees: Iterable[Bidegree], ring: RingLike, space: CrossComplex) -> dict[Bidegree, BettiVector]:
    return {at: space.betti(*at, ring) for at in bidegrees}


def _same(space: CrossComplex) -> CrossComplex:
    return space


def _applied(function: Callable[[CrossComplex], R], maker: Callable[[], CrossComplex]) -> R:
    return function(maker())
