"""What all figures share: axes, colours, and text that is never read as a formula."""

import io
import re
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from bicomplex.errors import InputError
from bicomplex.tables import optional_module, visible

Axes: TypeAlias = Any

# Okabe and Ito's palette.
BLUE, ORANGE, GREEN, SKY, VERMILION, PURPLE, GREY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#56B4E9",
    "#D55E00",
    "#CC79A7",
    "#8C8C8C",
)
PALETTE = BLUE, ORANGE, GREEN, PURPLE, VERMILION, SKY
SIGNED = "RdBu_r"
PLAIN = {"parse_math": False, "usetex": False}


def matplotlib(module: str) -> Any:
    """Import part of matplotlib, or say what to install."""
    return optional_module(f"matplotlib.{module}", "matplotlib")


def axes(ax: Axes | None, width: float, height: float) -> Axes:
    """Return the given axes, or new ones on a figure of that size in inches."""
    if ax is None:
        return matplotlib("pyplot").subplots(figsize=(width, height), layout="constrained")[1]
    if getattr(ax.figure, "_size_is_open", False):
        ax.figure.set_size_inches(width, height)
    return ax


def text(label: Any, most: int = 24) -> str:
    """Return a label as a figure shows it: in one line, and cut if it is long."""
    whole = visible(" ".join(map(str, label)) if isinstance(label, tuple) else str(label))
    return whole if len(whole) <= most else f"{whole[: most // 2]}…{whole[-((most - 1) // 2) :]}"


def pair_text(names: tuple[Any, Any]) -> str:
    """Name two layers, the top one first."""
    return f"{text(names[0], 48)} onto {text(names[1], 48)}"


def cell_text(cell: Any) -> str:
    """Write a crossimplex as the paper does, as [top; bottom], and any other cell as a label."""
    if isinstance(cell, tuple) and len(cell) == 2 and all(isinstance(half, tuple) for half in cell):
        return f"[{text(cell[0], 16)}; {text(cell[1], 16)}]"
    return text(cell)


def extent(ax: Axes) -> tuple[float, float]:
    """Return the width and the height, in points, of the part of the figure that some axes have for all they draw."""
    spec, inches = ax.get_subplotspec(), ax.figure.bbox.size / ax.figure.dpi
    if spec is None:
        shares = ax.get_position().size
    else:
        rows, columns = spec.get_gridspec().get_geometry()
        shares = len(spec.colspan) / columns, len(spec.rowspan) / rows
    return 72 * inches[0] * shares[0], 72 * inches[1] * shares[1]


def type_size(ax: Axes) -> float:
    """Return the size of small text that suits the axes."""
    return float(min(9, max(6, 4 + extent(ax)[0] / 90)))


def rows_that_fit(ax: Axes) -> int:
    """Return how many labelled rows the axes have room for, beside a title and an axis."""
    return max(1, int((extent(ax)[1] - 8.5 * type_size(ax)) / (1.25 * type_size(ax))))


def entitle(ax: Axes, title: str, *remarks: str) -> None:
    """Set the title, with a line under it for each remark that is not empty, and size all text by the axes.

    A title that the user has set stays, and one that they set later takes the place of ours.
    """
    size = type_size(ax)
    ax.tick_params(labelsize=min(size, ax.yaxis.get_major_ticks(1)[0].label1.get_fontsize()))
    for axis in (ax.xaxis, ax.yaxis):
        axis.label.set_fontsize(size + 0.5)
    margin = size * (4 + 0.55 * max((len(label.get_text()) for label in ax.get_yticklabels()), default=0)) * ax.axison
    width = max(16, int((extent(ax)[0] - margin) / (0.56 * (size + 1))))
    heading, *others = (_wrapped(part, width) for part in (title, *remarks))
    ours, said = "\n".join(filter(None, [heading, *others])), "\n".join(filter(None, others))

    def give_way(_: Any) -> None:
        if ax.get_title() and ax.get_title("left") == ours:
            ax.title.remove_callback(watcher)
            ax.set_title("", loc="left")
            _in_corner(ax, said, size)

    if any(ax.get_title(place) for place in ("left", "center", "right")):
        _in_corner(ax, said, size)
    else:
        ax.set_title(ours, loc="left", fontsize=size + 1, **PLAIN)
        watcher = ax.title.add_callback(give_way)


def _wrapped(words: str, width: int) -> str:
    """A bidegree stays in one piece."""
    return textwrap.fill(re.sub(r"(\(-?[0-9]+,) ", "\\1\0", words), width).replace("\0", " ")


def _in_corner(ax: Axes, remarks: str, size: float) -> None:
    """Under a title of the user's, what is left out must still be said."""
    if remarks:
        style = {"ha": "right", "va": "bottom", "fontsize": size - 1, "color": "0.3", "transform": ax.transAxes}
        ax.text(0.99, 0.01, remarks, **style, **PLAIN)


def leaders(shown: int, total: int, what: str) -> str:
    """Return the remark for a figure that leaves some out."""
    return f"showing {shown:,} of {total:,} {what}" if shown < total else ""


def colour_bar(
    ax: Axes, colours: str, low: float, high: float, label: str, linear_up_to: float = 0, *, integers: bool = False
) -> Any:
    """Add a colour bar, and return the function from values to colours. Past `linear_up_to` it is logarithmic."""
    scales = matplotlib("colors")
    norm = scales.SymLogNorm(linear_up_to, vmin=low, vmax=high) if linear_up_to else scales.Normalize(low, high)
    scale = matplotlib("cm").ScalarMappable(norm, colours)
    ticks = matplotlib("ticker").MaxNLocator(5, integer=True) if integers else None
    bar = ax.figure.colorbar(scale, ax=ax, shrink=0.6, format="%.3g", ticks=ticks)
    bar.set_label(label, fontsize=type_size(ax))
    bar.ax.tick_params(labelsize=type_size(ax))
    return scale.to_rgba


def picture_format(path: Path) -> str:
    """Return the format that a file's name asks for, once it is known that it can be drawn."""
    if (name := path.suffix.lower().lstrip(".")) not in ("png", "svg", "pdf"):
        raise InputError(f"{path}: a figure's name must end in .png, .svg or .pdf.")
    matplotlib("figure")
    return name


def rendered(draw: Callable[..., Axes], format: str) -> bytes:
    """Return the picture that `draw(ax=…)` makes, at the size that it prefers, with no need of a display."""
    figure, buffer = matplotlib("figure").Figure(layout="constrained"), io.BytesIO()
    figure._size_is_open = True
    draw(ax=figure.subplots())
    figure.savefig(buffer, format=format, dpi=150)
    return buffer.getvalue()
