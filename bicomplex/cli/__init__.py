"""The `bicomplex` command: arguments in, tables out. Bad input exits with 2, and a failed check with 1."""

import io
import sys

from bicomplex.cli import barcodes, commands, describe, hubs, pages, rings  # noqa: F401 (this registers the commands)
from bicomplex.cli.framework import app
from bicomplex.cli.output import tell
from bicomplex.errors import BicomplexError


def main(arguments: list[str] | None = None) -> None:
    """Run the command line, and exit."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(arguments, prog_name="bicomplex")
    except BicomplexError as error:
        tell(f"error: {error}")
        sys.exit(2)
    except MemoryError:
        tell("error: there is not enough memory for this. Ask for less, as with --max-dim or --layers.")
        sys.exit(2)
