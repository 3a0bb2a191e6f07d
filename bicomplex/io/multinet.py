"""multinet's `.mpx` files, where `#` starts a section and `--` a comment."""

import re

from bicomplex.io.assembly import Names, assemble, columns_of, require_width
from bicomplex.io.fields import BLANK, Row, content_lines, excerpt, rows, separator_of, uncommented
from bicomplex.io.headers import end_pairs
from bicomplex.io.text import Source
from bicomplex.networks.network import MultilayerNetwork

SECTION = re.compile(
    r'\s*"?#\s*(VERSION|TYPE|LAYERS|ACTORS|VERTICES|NODES|EDGES|(?:ACTOR|NODE|VERTEX|EDGE)\s+ATTRIBUTES)"?'
    r"[\s,;]*(multiplex|multilayer|[0-9]\.[0-9])?[\s,;]*",
    re.IGNORECASE,
)


def read_multinet(source: Source, weight: str | None) -> MultilayerNetwork:
    """Read the actors, layers and edges. The weight is the edge attribute named `weight`."""
    sections, separator = _sections(source)
    kind = "multiplex"
    for row in sections.get("TYPE", []):
        if (kind := row.fields[0].lower()) not in ("multiplex", "multilayer"):
            raise source.error(row.line, f"the type {row.fields[0]!r} is unknown. Write multiplex or multilayer.")
    nodes, layers = Names(), Names()
    nodes.more += [row.fields[0] for name in ("ACTORS", "VERTICES", "NODES") for row in sections.get(name, [])]
    layers.more += [
        layer for name in ("VERTICES", "NODES") for row in sections.get(name, []) for layer in row.fields[1:2]
    ]
    for row in sections.get("LAYERS", []):
        options = ("directed", "undirected", "loops", "no loops")
        layers.more += [row.fields[0], *(name for name in row.fields[1:2] if name.lower() not in options)]
    if "" in nodes.more + layers.more:
        line = next(row.line for name, table in sections.items() for row in table if "" in row.fields[:2])
        raise source.error(line, "an actor or a layer has no name. Mend the row, or delete it.")

    # Values follow an edge in the order of declaration, with its layer's own attributes before the common ones.
    attributes: dict[str | None, list[str]] = {}
    for row in sections.get("EDGE ATTRIBUTES", []):
        require_width(source, row, "[layer] name type")
        attributes.setdefault(row.fields[0] if len(row.fields) == 3 else None, []).append(row.fields[-2].lower())
    declared, wanted = (sorted({name for names in attributes.values() for name in names}), (weight or "weight").lower())
    if wanted not in declared and weight is not None:
        raise source.error(None, f"no edge attribute is called {weight!r}. Declared: {', '.join(declared) or 'none'}.")
    if wanted not in declared and declared:
        source.note(f"no edge attribute is called weight. To use one of {', '.join(declared)}, name it as the weight.")

    shape, order = (
        ("actor,actor,layer", (2, 0, 2, 1)) if kind == "multiplex" else ("actor,layer,actor,layer", (1, 0, 3, 2))
    )
    width, table = max(order) + 1, []
    edges = sections.get("EDGES", [])
    if edges and edges[0].fields[order[0] :][:1] == ["layer"] and end_pairs(edges[0].fields):
        source.note(f"line {edges.pop(0).line} is skipped as a header.")
    for row in edges:
        own = (
            attributes.get(row.fields[order[0]], [])
            if len(row.fields) >= width and row.fields[order[0]] == row.fields[order[2]]
            else []
        )
        names = own + attributes.get(None, [])
        if not width <= len(row.fields) <= width + len(names):
            message = f"expected `{','.join([shape, *names])}`, but {excerpt(row.fields)} has {len(row.fields)} fields."
            raise source.error(row.line, f"{message} Check #TYPE, and declare values under #EDGE ATTRIBUTES.")
        values = dict(zip(names, row.fields[width:], strict=False))
        table.append(Row(row.line, row.fields[:width] + [values.get(wanted, "")] * (wanted in names)))
    return assemble(source, [columns_of(source, table, order, separator)], nodes, layers)


def _sections(source: Source) -> tuple[dict[str, list[Row]], str]:
    """Return the rows of each section, and the separator. Rows above every heading are edges."""
    lines: dict[str, list[tuple[int, str]]] = {}
    name, headed = "EDGES", False
    for number, line in uncommented(content_lines(source, ("--",)), "--"):
        if heading := SECTION.fullmatch(line):
            name, headed = " ".join(heading[1].upper().split()), True
            lines.setdefault(name, []).extend([(number, heading[2])] if heading[2] else [])
        elif line.lstrip().startswith("#"):
            raise source.error(number, f"{line.strip()[:40]!r} is no known section. A comment starts with --.")
        elif not headed and not re.search("[,;\t]", line.strip(" \t,;")):
            source.note(f"line {number} is skipped as a title.")
        else:
            lines.setdefault(name, []).append((number, line))
    separator = separator_of(lines.get("EDGES", []))
    separator = "," if separator == BLANK else separator
    return {name: list(rows(source, separator, mine)) for name, mine in lines.items()}, separator
