"""Labels and numbers as JSON that keeps their types, with nothing to evaluate or unpickle."""

import json
import math
from fractions import Fraction
from typing import Any

from bicomplex.errors import InputError, InputTypeError, LimitError
from bicomplex.linalg.rings import python_scalar

_MAX_NESTING = 40
_SAFE = 2**53  # other JSON readers round larger integers


def encoded(value: Any, depth: int = 0) -> Any:
    """Return the JSON form of a label, a coefficient or a weight."""
    if depth > _MAX_NESTING:
        raise LimitError(f"A label is nested deeper than the limit of {_MAX_NESTING} levels.")
    value = python_scalar(value)
    if value is None or type(value) in (str, bool):
        return value
    if type(value) is int:
        return value if abs(value) <= _SAFE else {"int": hex(value)}
    if type(value) is float:
        return {"float": repr(value)}
    if type(value) is Fraction:
        return {"fraction": [encoded(value.numerator), encoded(value.denominator)]}
    if type(value) is bytes:
        return {"bytes": value.hex()}
    if type(value) is tuple:
        return [encoded(item, depth + 1) for item in value]
    if type(value) is frozenset:
        return {"frozenset": sorted((encoded(item, depth + 1) for item in value), key=json.dumps)}
    raise InputTypeError(
        f"{value!r} is a {type(value).__name__}, which cannot be saved. Use None, bool, int, float, Fraction, str or "
        "bytes, or tuples and frozensets of those."
    )


def decoded(form: Any) -> Any:
    """Return the value that a JSON form stands for."""
    try:
        match form:
            case None | str() | int():
                return form
            case list():
                return tuple(map(decoded, form))
            case {"int": str(digits)} if len(form) == 1:
                return int(digits, 16)
            case {"float": str(digits)} if len(form) == 1 and not math.isnan(float(digits)):
                return float(digits)
            case {"fraction": [numerator, denominator]} if len(form) == 1:
                return Fraction(decoded(numerator), decoded(denominator) or 0)
            case {"bytes": str(digits)} if len(form) == 1:
                return bytes.fromhex(digits)
            case {"frozenset": list(items)} if len(form) == 1:
                return frozenset(map(decoded, items))
    except (ValueError, TypeError, ZeroDivisionError):
        pass
    raise InputError(f"{json.dumps(form)[:60]} is not a saved label or number.")
