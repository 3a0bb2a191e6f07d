"""From a file and the options that choose among its layers, to the complexes that a command works on."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from itertools import permutations
from pathlib import Path
from typing import Annotated, Any, NamedTuple, TypeVar

from typer import Argument, Option

from bicomplex.algebra.cells import MAX_CELLS
from bicomplex.algebra.double_complex import DoubleComplex
from bicomplex.cli.output import tell
from bicomplex.errors import InputError
from bicomplex.io.reading import COMPLEX_FORMATS, NETWORK_FORMATS, Kind, Reading, read
from bicomplex.networks.network import MultilayerNetwork
from bicomplex.spaces.cross import CrossComplex
from bicomplex.spaces.multi import MultiComplex

R = TypeVar("R")

_reading = partial(Option, rich_help_panel="Reading")
_lifting = partial(Option, rich_help_panel="Networks")


@dataclass(frozen=True)
class Input:
    """The file, and how to read it."""

    file: Annotated[Path, Argument(metavar="FILE", help="A network or a complex.", show_default=False)]
    format: Annotated[
        str | None, _reading(metavar="NAME", help=f"One of {', '.join(NETWORK_FORMATS + COMPLEX_FORMATS)}.")
    ] = None
    encoding: Annotated[str | None, _reading(metavar="NAME", help="A code page, such as cp1250.")] = None
    record: Annotated[str | None, _reading(metavar="NAME", help="Which of several named facet lists.")] = None
    weight_column: Annotated[str | None, _reading(metavar="NAME", help="Where CSV or mpx has the weights.")] = None
    max_dim: Annotated[int | None, _reading(min=0, metavar="N", help="Keep cells up to this dimension.")] = None
    max_cells: Annotated[int, _reading(min=0, metavar="N", help="Refuse a complex with more cells.")] = MAX_CELLS
    _outputs: list[Path] = field(default_factory=list, init=False)

    def read(self, prefer: Kind | None) -> Reading:
        """Read the file. `prefer` says what bare rows are, if nothing else does."""
        options: dict[str, Any] = {"record": self.record, "encoding": self.encoding, "weight": self.weight_column}
        reading = read(self.file, self.format, prefer, max_dim=self.max_dim, max_cells=self.max_cells, **options)
        for path in self._outputs:
            if path.exists() and any(map(path.samefile, reading.paths)):
                raise InputError(f"{path} is an input file. Write the result somewhere else.")
        return reading

    def protect(self, *outputs: Path | None) -> None:
        """Refuse, before any work, to write into a folder that is not there, or over any file that gets read."""
        for path in filter(None, outputs):
            if path.is_dir() or not path.parent.is_dir():
                raise InputError(f"{path}: cannot write a file there. Name a file in a folder that exists.")
            self._outputs.append(path)


class Selection(NamedTuple):
    """Either `pairs` of layers with their bicomplexes, or else one `space` with a single grading."""

    lift: str | None
    pairs: MultiComplex | None
    space: Any = None

    def each(self, function: Callable[..., R], executor: Executor | None) -> dict[Any, R]:
        """Apply `function(space, executor=)` to each pair. The workers share out the pairs, or one pair's blocks."""
        assert self.pairs is not None
        if len(self.pairs) == 1:
            return {pair: function(space, executor=executor) for pair, space in self.pairs.items()}
        return self.pairs.map(partial(function, executor=None), executor=executor)


@dataclass(frozen=True)
class Lifting:
    """Which pairs of layers, and how they become bicomplexes."""

    layers: Annotated[
        tuple[str, str] | None,
        _lifting(metavar="S T", help="Top and bottom layer, by label or id. Default: every pair."),
    ] = None
    lift: Annotated[
        str | None, _lifting(metavar="diffusion|clique", help="Default: diffusion for a multiplex, else clique.")
    ] = None
    symmetric: Annotated[bool, _lifting("--symmetric", help="Diffuse both ways, whatever the node order.")] = False

    def select(self, given: Input, prefer: Kind | None, *, weighted: bool = False) -> Selection:
        """Read the file, pass on its notes, and pick out what to work on."""
        for_networks = {"--lift": self.lift, "--symmetric": self.symmetric, "--weighted": weighted}
        reading = given.read("network" if self.layers or any(for_networks.values()) else prefer)
        content = reading.content
        if isinstance(content, MultilayerNetwork):
            selection, notes = self._lifted(content, given, weighted)
        else:
            unused = for_networks | {"--layers": self.layers and not isinstance(content, MultiComplex)}
            for flag in (flag for flag, value in unused.items() if value):
                raise InputError(f"{given.file} holds a {type(content).__name__}, and {flag} is for networks. Drop it.")
            selection, notes = self._saved(content), []
        for note in (*reading.notes, *notes):
            tell(f"note: {note}")
        return selection

    def _lifted(self, network: MultilayerNetwork, given: Input, weighted: bool) -> tuple[Selection, list[str]]:
        if len(network.layers) < 2:
            raise InputError(
                f"{given.file} has fewer than two layers, so there is no pair. Check it with `bicomplex info`."
            )
        if given.weight_column is not None and not weighted:
            raise InputError("--weight-column has no effect without --weighted, which `hubs` and `spectrum` take.")
        options = {
            "symmetric": self.symmetric,
            "weighted": weighted,
            "max_dim": given.max_dim,
            "max_cells": given.max_cells,
        }
        name, lifter = network._lifter(self.lift, **options)  # type: ignore[arg-type]
        pairs = (
            [tuple(network.layers[network._layer(name)] for name in self.layers)]
            if self.layers
            else list(permutations(network.layers, 2))
        )
        if pairs[0][0] == pairs[0][1]:
            raise InputError(f"Both layers are {pairs[0][0]!r}. Name two different layers.")
        notes = []
        if name == "diffusion" and not self.symmetric:
            notes.append("the diffusion lift keeps edges i < j, so node order matters. --symmetric avoids that.")
        if name == "diffusion" and not network.is_multiplex:
            notes.append("the diffusion lift does not use the edges between layers.")
        if name == "clique" and all(s == t for s, t in network._edges):
            notes.append("no edge joins two layers, so the clique lift has no cross-edges.")
        return Selection(name, MultiComplex._lazy(network.layers, pairs, lifter, directed=True)), notes

    def _saved(self, content: Any) -> Selection:
        if isinstance(content, CrossComplex | DoubleComplex):
            sides = "top", "bottom"
            return Selection(
                None, MultiComplex._lazy(sides, [sides], partial(_looked_up, {sides: content}), directed=True)
            )
        if not isinstance(content, MultiComplex):
            return Selection(None, None, content)
        pairs = [pair for pair in permutations(content.layers, 2) if pair in content]
        chosen = [pair for pair in pairs if self.layers in (None, tuple(map(str, pair)))]
        if not chosen:
            known = ", ".join(f"{s} {t}" for s, t in pairs) or "none"
            raise InputError(f"This multicomplex has no such pair of layers. Its pairs are: {known}.")
        return Selection(None, MultiComplex._lazy(content.layers, chosen, partial(_looked_up, content), directed=True))


def _looked_up(spaces: Any, top: Any, bottom: Any) -> Any:
    return spaces[top, bottom]
