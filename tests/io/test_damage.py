"""Whatever is done to a file, reading it gives a result or one of our own errors."""

import json
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bicomplex as bc
from bicomplex.io.formats import format_names
from bicomplex.io.reading import read
from tests.io import test_complexes, test_networks, test_saved

SAMPLES = [
    *test_networks.FILES.values(),
    {"x.txt": "2 5 5\n1 1 2\n2 2 3\n"},
    {"x.net": '*Vertices 2\n1 "a"\n2 "b"\n*Intra\n1 1 2\n*Inter\n1 1 2 0.5\n*Multilayer\n2 1 1 2 4\n'},
    {"x": test_complexes.CUBE},
    *({"x": content} for _, content in test_complexes.FILES),
    *({"x": path.read_text()} for path in sorted(test_saved.FOLDER.iterdir())),
]
JUNK = st.binary(max_size=3) | st.sampled_from(
    [
        *'\n\t ,;"#*[]{}()=:-.0\\|',
        "",
        '""',
        "\n\n",
        "1e999",
        "9" * 30,
        "9" * 5000,
        "nan",
        "null",
        "é",
        "٣",
        "²",
        "\u2028",
        "\x0c",
        "\xa0",
        "..",
        "\n#EDGES\n",
        "\n*Vertices 3\n",
    ]
).map(str.encode)
JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-2, 3)
    | st.floats()
    | st.sampled_from(["", "chain", "cross", "0x1", 10**30]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["int", "float", "fraction", "frozenset", "kind"]), inner, max_size=2)
    ),
    max_leaves=4,
)


def assert_result_or_error(path, format=None, prefer=None):
    with suppress(bc.BicomplexError):
        assert repr(read(path, format, prefer, max_cells=100_000).content).startswith("<")


@pytest.mark.parametrize("files", SAMPLES, ids=range(len(SAMPLES)))
@given(
    st.data(),
    st.none() | st.sampled_from(format_names()),
    st.sampled_from([None, "network", "complex"]),
)
def test_damaged_text(tmp_path_factory, files, data, format, prefer):
    damaged = {name: content.encode() for name, content in files.items()}
    for _ in range(data.draw(st.integers(1, 3))):
        name = data.draw(st.sampled_from(list(files)))
        start, length = (
            data.draw(st.integers(0, len(damaged[name]))),
            data.draw(st.sampled_from([0, 1, 2, 5, 20, 10_000])),
        )
        damaged[name] = damaged[name][:start] + data.draw(JUNK) + damaged[name][start + length :]
    assert_result_or_error(test_networks.written(tmp_path_factory.mktemp("damaged"), damaged, bytes), format, prefer)


def places(value):
    for key in range(len(value)) if isinstance(value, list) else value if isinstance(value, dict) else ():
        yield value, key
        yield from places(value[key])


@settings(max_examples=5 * settings.default.max_examples)
@given(st.sampled_from([files["x"] for files in SAMPLES if files.get("x", " ")[0] == "{"]), st.integers(0, 1_000), JSON)
def test_valid_json_of_the_wrong_shape(tmp_path_factory, content, place, value):
    document = json.loads(content)
    everywhere = list(places(document))
    parent, key = everywhere[place % len(everywhere)]
    parent[key] = value
    assert_result_or_error(test_networks.written(tmp_path_factory.mktemp("damaged"), {"x": json.dumps(document)}))
