"""No module takes part in an import circle, counting imports inside functions and those for type checking."""

import grimp
import numpy as np
from scipy.sparse import csgraph


def circles(graph):
    modules = sorted(graph.modules)
    imports = np.zeros((len(modules),) * 2, dtype=bool)
    for row, module in enumerate(modules):
        imports[row] = np.isin(modules, list(graph.find_modules_directly_imported_by(module)))
    labels = csgraph.connected_components(imports, connection="strong")[1]
    return [np.array(modules)[labels == label].tolist() for label in np.flatnonzero(np.bincount(labels) > 1)]


def test_there_is_none():
    assert circles(grimp.build_graph("sscore", "ssgui", cache_dir=None)) == []


def test_one_would_be_found():
    graph = grimp.build_graph("sscore", "ssgui", cache_dir=None)
    graph.add_import(importer="sscore.numerics.terms", imported="sscore.numerics.rows")
    assert ["sscore.numerics.rows", "sscore.numerics.terms"] in circles(graph)
