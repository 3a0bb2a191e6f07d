"""What all figures share: axes, colours, and text that is never read as a formula."""

import io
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


def cell_text(cell: Any) -> str:
    """Write a crossimplex as the paper does, as [top; bottom], and any other cell as a label."""
    if isinstance(cell, tuple) and len(cell) == 2 and all(isinstance(half, tuple) for half in cell):
        return f"[{text(cell[0], 16)}; {text(cell[1], 16)}]"
    return text(cell)


def entitle(ax: Axes, title: str, *remarks: str) -> None:
    """Set the title, with a line under it for each remark that is not empty."""
    ax.set_title("\n".join(filter(None, [title, *remarks])), loc="left", fontsize=10, **PLAIN)


def leaders(shown: int, total: int, what: str) -> str:
    """Return the remark for a figure that leaves some out."""
    return f"showing {shown:,} of {total:,} {what}" if shown < total else ""


def colour_bar(ax: Axes, colours: str, low: float, high: float, label: str, linear_up_to: float = 0) -> Any:
    """Add a colour bar, and return the function from values to colours. Past `linear_up_to` it is logarithmic."""
    scales = matplotlib("colors")
    norm = scales.SymLogNorm(linear_up_to, vmin=low, vmax=high) if linear_up_to else scales.Normalize(low, high)
    scale = matplotlib("cm").ScalarMappable(norm, colours)
    ax.figure.colorbar(scale, ax=ax, label=label, shrink=0.6, format="%.3g")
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
