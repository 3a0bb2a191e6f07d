"""One file a format, with its signs and its reader as `FORMAT`. A new file here is found without being listed."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from bicomplex.io.format import Format


@cache
def all_formats() -> tuple[Format, ...]:
    """Return the format of each file in this folder."""
    return tuple(import_module(f"{__name__}.{module.name}").FORMAT for module in iter_modules(__path__))


def format_names() -> tuple[str, ...]:
    """Return the names that `format=` takes."""
    return tuple(sorted(format.name for format in all_formats() if format.holds))
