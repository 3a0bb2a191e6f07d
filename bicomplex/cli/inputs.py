"""The file that a command works on, and the options that say how to read it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from bicomplex.algebra.cells.cell_lists import MAX_CELLS
from bicomplex.errors import InputError
from bicomplex.io.format import Kind
from bicomplex.io.formats import format_names
from bicomplex.io.reading import Reading, read

_reading = partial(Option, rich_help_panel="Reading")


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
    record: Annotated[str | None, _reading(metavar="NAME", help="Which of several named facet lists or arrays.")] = None
    weight_column: Annotated[str | None, _reading(metavar="NAME", help="The column or attribute of weights.")] = None
    layer_column: Annotated[str | None, _reading(metavar="NAME", help="The column or attribute of layers.")] = None
    columns: Annotated[str | None, _reading(metavar="A,B", help="The columns to use: names, or numbers from 1.")] = None
    sheet: Annotated[str | None, _reading(metavar="NAME", help="Which sheet of an xlsx file.")] = None
    header: Annotated[bool, _reading("--header", help="The first line is a header.")] = False
    clique: Annotated[bool, _reading("--clique", help="Take one graph's clique complex.")] = False
    max_dim: Annotated[int | None, _reading(min=0, metavar="N", help="Keep cells up to this dimension.")] = None
    max_cells: Annotated[int, _reading(min=0, metavar="N", help="Refuse a complex with more cells.")] = MAX_CELLS
    _outputs: list[Path] = field(default_factory=list, init=False, compare=False)

    @property
    def table_options(self) -> dict[str, Any]:
        """The options that every reader of a table takes, by their names in Python."""
        columns = None if self.columns is None else tuple(name.strip() for name in self.columns.split(","))
        return {
            "encoding": self.encoding,
            "sheet": self.sheet,
            "header": self.header,
            "columns": columns,
            "weight": self.weight_column,
            "layer": self.layer_column,
        }

    def read(self, prefer: Kind | None, *, is_capped: bool = True, **options: Any) -> Reading:
        """Read the file. `prefer` says what bare rows are, if nothing else does. Other options are those of `read`."""
        reading = read(
            [self.file, *self.more] if self.more else self.file,
            self.format,
            prefer,
            clique=self.clique,
            max_dim=self.max_dim if is_capped else None,
            max_cells=self.max_cells,
            record=self.record,
            **self.table_options,
            **options,
        )
        self.spare(reading.paths)
        return reading

    def spare(self, inputs: Sequence[Path]) -> None:
        """Refuse to write over any of some files that were read."""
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
