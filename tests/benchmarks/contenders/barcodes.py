"""What gets timed for barcodes. A function with a `prepare` has that run first, off the clock."""

import numpy as np


def _lengths(barcodes):
    """Figures that rounding to float32 hardly moves: the endless bars of each degree, and the others' total length."""
    arrays = [np.asarray(bars, float).reshape(-1, 2) for bars in barcodes]
    return lambda: [
        [int((bars[:, 1] > 1e300).sum()), float(np.diff(bars[bars[:, 1] < 1e300]).sum())] for bars in arrays
    ]


def _degrees(arrays):
    return range(sum(name.startswith("cells") for name in arrays))


def ours(arrays, top, ring):
    import bicomplex as bc

    if "facets" in arrays:
        filtration = bc.lower_star_filtration(bc.SimplicialComplex(arrays["facets"]), arrays["heights"])
    elif "cells 0" in arrays:
        filtration = bc.Filtration(arrays["space"], {n: arrays[f"values {n}"] for n in _degrees(arrays)})
    elif "edges" in arrays:
        filtration = bc.flag_filtration(arrays["edges"], arrays["lengths"], top + 1)
    elif "points" in arrays:
        filtration = bc.rips_filtration(arrays["points"], top + 1)
    else:
        filtration = bc.cubical_filtration(arrays["image"])
    return _lengths([filtration.barcode(n, ring) for n in range(top + 1)])


def _with_space(arrays):
    import bicomplex as bc

    return (
        arrays | {"space": bc.SimplicialComplex(arrays[f"cells {_degrees(arrays)[-1]}"])}
        if _degrees(arrays)
        else arrays
    )


def by_simplex_tree(arrays, top):
    import gudhi

    tree = arrays.get("tree") or gudhi.SimplexTree()
    if "facets" in arrays:
        tree.insert_batch(arrays["facets"].T, np.zeros(len(arrays["facets"])))
        for vertex, height in enumerate(arrays["heights"].tolist()):
            tree.assign_filtration([vertex], height)
        tree.make_filtration_non_decreasing()
    elif "edges" in arrays:
        vertices = np.unique(arrays["edges"])
        tree.insert_batch(vertices[None], np.zeros(len(vertices)))
        tree.insert_batch(arrays["edges"].T, arrays["lengths"])
        tree.expansion(top + 1)
    tree.compute_persistence(2, persistence_dim_max=tree.dimension() <= top)
    return _lengths([tree.persistence_intervals_in_dimension(n) for n in range(top + 1)])


def _with_tree(arrays):
    import gudhi

    tree = gudhi.SimplexTree()
    for n in _degrees(arrays):
        tree.insert_batch(arrays[f"cells {n}"].T, arrays[f"values {n}"])
    return arrays | {"tree": tree}


ours.prepare, by_simplex_tree.prepare = _with_space, _with_tree


def _ripser_input(arrays):
    from scipy import sparse

    if "points" in arrays:
        return arrays["points"]
    vertices, ends = np.unique(arrays["edges"], return_inverse=True)
    return sparse.coo_matrix((arrays["lengths"], ends.reshape(-1, 2).T), (len(vertices),) * 2)


def by_ripser(arrays, top):
    from ripser import ripser

    return _lengths(ripser(_ripser_input(arrays), top, distance_matrix="edges" in arrays)["dgms"])


def by_giotto(arrays, top):
    from gph import ripser_parallel

    metric = "precomputed" if "edges" in arrays else "euclidean"
    return _lengths(ripser_parallel(_ripser_input(arrays), maxdim=top, metric=metric)["dgms"])


def by_gudhi_ripser(arrays, top):
    """Edge collapses, which are its default from H₂ on, slow it on these workloads."""
    from gudhi.sklearn import RipsPersistence

    kind = "distance coo_matrix" if "edges" in arrays else "point cloud"
    found = RipsPersistence(list(range(top + 1)), input_type=kind, num_collapses=0, homology_coeff_field=2)
    return _lengths(found.fit_transform([_ripser_input(arrays)])[0])


def by_gudhi_cubes(arrays, top):
    import gudhi

    cubes = gudhi.CubicalComplex(top_dimensional_cells=arrays["image"])
    cubes.compute_persistence(2)
    return _lengths([cubes.persistence_intervals_in_dimension(n) for n in range(top + 1)])


def by_cripser(arrays, top):
    import cripser

    found = cripser.computePH_T(arrays["image"], maxdim=top)
    return _lengths([found[found[:, 0] == n, 1:3] for n in range(top + 1)])


def _radius(arrays):
    return (12 / (np.pi * len(arrays["points"]))) ** 0.5


def spectrum(arrays):
    import bicomplex as bc

    r = _radius(arrays)
    return bc.rips_filtration(arrays["points"], 2, r).spectrum(1, 0.8 * r, r).tolist()


def by_petls(arrays):
    import petls

    r = _radius(arrays)
    return list(map(float, petls.Rips(points=arrays["points"].tolist(), max_dim=2, threshold=r).spectra(1, 0.8 * r, r)))
