"""From a file and the options that choose among its layers, to the complexes that a command works on."""

from collections.abc import Callable, Collection, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import permutations
from pathlib import Path
from typing import Annotated, Any, NamedTuple, TypeVar

from typer import Argument, Option

from bicomplex.algebra.cells import MAX_CELLS
from bicomplex.algebra.double_complex import DoubleComplex
from bicomplex.algebra.double_filtration import DoubleFiltration
from bicomplex.algebra.filtration import Filtration
from bicomplex.cli.options import refuse_flags
from bicomplex.errors import InputError
from bicomplex.io.arrays import read_array
from bicomplex.io.contents import Facets, Graph
from bicomplex.io.format import Kind
from bicomplex.io.formats import format_names
from bicomplex.io.reading import Reading, read
from bicomplex.networks.layers import layers_of
from bicomplex.networks.lifts import Lift, chosen_lift
from bicomplex.networks.network import MultilayerNetwork
from bicomplex.notes import note, pass_on
from bicomplex.spaces.cross import CrossComplex
from bicomplex.spaces.interface import lazy_multicomplex, map_distinct
from bicomplex.spaces.multi import AllPairs, MultiComplex, looked_up

R = TypeVar("R")

_reading = partial(Option, rich_help_panel="Reading")
_lifting = partial(Option, rich_help_panel="Networks")


@dataclass(frozen=True)
class Input:
    """The file, and how to read it."""

    file: Annotated[Path, Argument(metavar="FILE", help="A network or a complex.", show_default=False)]
    more: Annotated[
        list[Path] | None,
        Argument(metavar="[FILE]...", help="With one graph a file, the other layers.", show_default=False),
    ] = None
    format: Annotated[str | None, _reading(metavar="NAME", help=f"One of {', '.join(format_names())}.")] = None
    encoding: Annotated[str | None, _reading(metavar="NAME", help="A code page, such as cp1250.")] = None
    record: Annotated[str | None, _reading(metavar="NAME", help="Which of several named facet lists.")] = None
    weight_column: Annotated[str | None, _reading(metavar="NAME", help="The column or attribute of weights.")] = None
    layer_column: Annotated[str | None, _reading(metavar="NAME", help="The column or attribute of layers.")] = None
    sheet: Annotated[str | None, _reading(metavar="NAME", help="Which sheet of an xlsx file.")] = None
    header: Annotated[bool, _reading("--header", help="The first line is a header.")] = False
    clique: Annotated[bool, _reading("--clique", help="Take one graph's clique complex.")] = False
    max_dim: Annotated[int | None, _reading(min=0, metavar="N", help="Keep cells up to this dimension.")] = None
    max_cells: Annotated[int, _reading(min=0, metavar="N", help="Refuse a complex with more cells.")] = MAX_CELLS
    _outputs: list[Path] = field(default_factory=list, init=False)

    def read(self, prefer: Kind | None, *, weighted: bool = False, unlisted: tuple[type, ...] = ()) -> Reading:
        """Read the file. `prefer` says what bare rows are, if nothing else does."""
        reading = read(
            [self.file, *self.more] if self.more else self.file,
            self.format,
            prefer,
            unlisted=unlisted,
            clique=self.clique,
            max_dim=self.max_dim,
            max_cells=self.max_cells,
            encoding=self.encoding,
            sheet=self.sheet,
            record=self.record,
            weight=self.weight_column,
            layer=self.layer_column,
            header=self.header,
            weighted=weighted,
        )
        self._spare(reading.paths)
        return reading

    def read_weighted(self, meaning: Any, prefer: Kind) -> Any:
        """Return an array of numbers, or else a graph or whatever else the file holds, and pass on its notes."""
        for_edges = {"--format": self.format, "--weight-column": self.weight_column, "--record": self.record}
        for_edges |= {"--layer-column": self.layer_column, "a second file": str(self.more) if self.more else None}
        refuse_flags("A barcode has the cliques of a graph in any case", {"--clique": self.clique})
        refuse_flags("--as reads an array", for_edges if meaning else {})
        if meaning or (prefer == "graph" and not any(for_edges.values())):
            measured = read_array(self.file, meaning, encoding=self.encoding, sheet=self.sheet, header=self.header)
            pass_on(measured.notes)
            if measured.meaning:
                self._spare([self.file])
                return measured
        reading = replace(self, max_dim=None).read(prefer, unlisted=(Graph, Facets))
        self._spare(reading.paths)
        pass_on(reading.notes)
        return reading.content

    def _spare(self, inputs: Sequence[Path]) -> None:
        for path in self._outputs:
            if path.exists() and any(map(path.samefile, inputs)):
                raise InputError(f"{path} is an input file. Write the result somewhere else.")

    def protect(self, output: Path | None, *, picture: Path | None = None) -> None:
        """Refuse, before any work, to write into a folder that is not there, or over any file that gets read."""
        if picture is not None:
            from bicomplex.plot.canvas import picture_format

            picture_format(picture)
        for path in filter(None, (output, picture)):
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
        return map_distinct(self.pairs, partial(function, executor=None), executor)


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

    @property
    def flags(self) -> dict[str, Any]:
        """The value of each flag that is for networks."""
        return {"--lift": self.lift, "--symmetric": self.symmetric, "--layers": self.layers}

    @property
    def is_given(self) -> bool:
        """Whether any of those is given."""
        return any(value is not None and value is not False for value in self.flags.values())

    def select(self, given: Input, prefer: Kind | None, needed_dim: int | None, *, weighted: bool = False) -> Selection:
        """Read the file, pass on its notes, and pick out what to work on.

        The question needs the cells up to `needed_dim`, so a clique lift goes that far. None is the lift's default.
        """
        reading = given.read("network" if self.is_given else prefer, weighted=weighted)
        content = reading.content
        pass_on(reading.notes)
        if given.weight_column is not None and not weighted:
            raise InputError("--weight-column has no effect without --weighted, which `hubs` and `spectrum` take.")
        if isinstance(content, MultilayerNetwork):
            return self._lifted(content, given, needed_dim, weighted)
        for flag, value in self.flags.items():
            if value and not (flag == "--layers" and isinstance(content, MultiComplex)):
                raise InputError(f"{given.file} holds a {type(content).__name__}, and {flag} is for networks. Drop it.")
        return self._saved(content)

    def _lifted(self, network: MultilayerNetwork, given: Input, needed_dim: int | None, weighted: bool) -> Selection:
        name, pairs, options = self.pairs(network, given, needed_dim)
        lifter = chosen_lift(network, name, weighted=weighted, **options).make
        idle = frozenset() if self.layers else layers_of(network).idle()
        return Selection(name, lazy_multicomplex(network.layers, pairs, lifter, directed=True, idle=idle))

    def pairs(
        self, network: MultilayerNetwork, given: Input, needed_dim: int | None
    ) -> tuple[Lift, Collection[Any], dict[str, Any]]:
        """Return the lift, the pairs of layers, and the lift's options; and say what that lift leaves out."""
        if len(network.layers) < 2:
            raise InputError(
                f"{given.file} has fewer than two layers, so there is no pair. Check it with `bicomplex info`."
            )
        options: dict[str, Any] = {"max_dim": given.max_dim, "max_cells": given.max_cells, "symmetric": self.symmetric}
        name = chosen_lift(network, self.lift, weighted=False, **options).name
        if name == "clique" and given.max_dim is None:
            options["max_dim"] = needed_dim
        pairs: Collection[Any] = AllPairs(network.layers, ordered=True)
        if self.layers:
            top, bottom = (network.layers[layers_of(network).position(name)] for name in self.layers)
            if top == bottom:
                raise InputError(f"Both layers are {top!r}. Name two different layers.")
            pairs = [(top, bottom)]
        if name == "diffusion" and not self.symmetric:
            note("the diffusion lift keeps edges i < j, so node order matters. --symmetric avoids that.")
        if name == "diffusion" and not network.is_multiplex:
            note("the diffusion lift does not use the edges between layers.")
        if name == "clique" and all(s == t for s, t in layers_of(network).edges):
            note("no edge joins two layers, so the clique lift has no cross-edges.")
        if name == "clique" and given.max_dim is not None and given.max_dim < (needed_dim or 0):
            note(f"the lift stops at dimension {given.max_dim}, so from there on these are the truncation's results.")
        return name, pairs, options

    def _saved(self, content: Any) -> Selection:
        if isinstance(content, Filtration | DoubleFiltration):
            note("this is the whole space of a filtration, without its values. For its bars, use `bicomplex barcode`.")
            content = content.space
        if isinstance(content, CrossComplex | DoubleComplex):
            sides = "top", "bottom"
            return Selection(
                None, lazy_multicomplex(sides, [sides], partial(looked_up, {sides: content}), directed=True)
            )
        if not isinstance(content, MultiComplex):
            return Selection(None, None, content)
        pairs = [pair for pair in permutations(content.layers, 2) if pair in content]
        chosen = [pair for pair in pairs if self.layers in (None, tuple(map(str, pair)))]
        if not chosen:
            known = ", ".join(f"{s} {t}" for s, t in pairs) or "none"
            raise InputError(f"This multicomplex has no such pair of layers. Its pairs are: {known}.")
        return Selection(None, lazy_multicomplex(content.layers, chosen, partial(looked_up, content), directed=True))
