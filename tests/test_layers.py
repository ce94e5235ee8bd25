import ast

import pytest

from support import ROOT

MAY_IMPORT = {"equations": (), "codegen": ("equations",), "generated": ()}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_go_one_way(layer):
    reached = set()
    for path in (ROOT / layer).rglob("*.py"):
        package = ["dosebook", *path.relative_to(ROOT).parts[:-1]]
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                base = package[: len(package) - node.level + 1] if node.level else []
                reached.add(".".join([*base, *filter(None, [node.module])]))
            elif isinstance(node, ast.Import):
                reached.update(alias.name for alias in node.names)
    own = {
        name.partition(".")[2].partition(".")[0] for name in reached if name.startswith("dosebook")
    }
    assert own == {layer, *MAY_IMPORT[layer]}
