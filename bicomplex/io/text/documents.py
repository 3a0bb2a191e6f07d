"""JSON and XML documents. JSON is parsed within limits, and checked with messages that name the place."""

import json
import re
from collections.abc import Collection
from itertools import pairwise
from typing import Any

import numpy as np

from bicomplex.errors import LimitError
from bicomplex.io.text.decoding import Text

MAX_DEPTH = 100
_STRING = re.compile(r'"(?:[^"\\]+|\\.)*+(?:"|\\?\Z)', re.DOTALL)
_KINDS = {
    dict: "an object",
    list: "a list",
    str: "a string",
    int: "an integer",
    float: "a number",
    bool: "true or false",
}


def parse(source: Text) -> Any:
    """Parse JSON, refusing deep nesting, and repeated keys, which would hide data."""
    characters = np.frombuffer(re.sub(r"[^\[\]{}]+", "", _STRING.sub("", source.text)).encode(), np.uint8)
    steps = np.where((characters == ord("[")) | (characters == ord("{")), np.int8(1), np.int8(-1))
    if np.cumsum(steps, dtype=np.int32).max(initial=0) > MAX_DEPTH:
        raise LimitError(f"{source.path}: this is nested deeper than the limit of {MAX_DEPTH} levels.")

    def unrepeated(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(merged := dict(pairs)) < len(pairs):
            keys = sorted(key for key, _ in pairs)
            twice = next(key for key, following in pairwise(keys) if key == following)
            raise ValueError(f"the key {twice!r} stands twice in one object")
        return merged

    try:
        return json.loads(source.text, object_pairs_hook=unrepeated)
    except json.JSONDecodeError as error:
        raise source.error(
            error.lineno, f"this is not valid JSON ({error.msg}). Mend it, or export it again."
        ) from None
    except ValueError as error:
        raise source.error(None, f"{str(error).partition(';')[0]}. Mend it, or export it again.") from None


def typed(source: Text, value: Any, place: str, *kinds: type) -> Any:
    """Return a value that is of one of the kinds, or refuse it by its place in the document."""
    if type(value) not in kinds:
        expected = " or ".join(_KINDS[kind] for kind in kinds if not (kind is int and float in kinds))
        raise source.error(None, f"{place} must be {expected}, but is {json.dumps(value)[:40]}. Mend it.")
    return value


def members(source: Text, value: Any, place: str, required: Collection[str], optional: Collection[str] = ()) -> Any:
    """Return an object that has the required keys, and none but those and the optional ones."""
    for key in typed(source, value, place, dict):
        if key not in required and key not in optional:
            raise source.error(
                None, f"{place} has the unknown field {key!r}. Allowed: {', '.join([*required, *optional])}."
            )
    for key in required:
        if key not in value:
            raise source.error(None, f"{place} lacks the field {key!r}. Add it.")
    return value


def xml_root(source: Text) -> str | None:
    """Return the name of the outermost element of an XML or HTML text, in lower case."""
    root = re.match(
        r"(?:\s+|<\?[^>]*>|<!--.*?-->|<!DOCTYPE(?:[^>\[]|\[[^\]]*\])*>)*+<(?:\w+:)?([\w.-]+)", source.text, re.DOTALL
    )
    return root[1].lower() if root else None
