"""Imports run one way, and the checker stands apart from the search."""

import ast
import subprocess
import sys
from pathlib import Path

import sage_orbit

PACKAGE = Path(sage_orbit.__file__).parent
# Each may import those before it.
LAYERS = [
    "_bootstrap",
    "_limits",
    "_errors",
    "_arithmetic",
    "_witness_set",
    "_reduce",
    "_input",
    "_spectrum",
    "_split",
    "_bound",
    "_modular",
    "_confirm",
    "_checker",
    "_search",
    "_solver",
    "_report",
    "_master_system",
    "_posed",
    "_recurrence",
    "_orbit",
    "_power",
    "_show_progress",
    "_batch",
    "_public",
    "__init__",
    "__main__",
]
# The two user classes convert to each other, and the command line shows the version.
EXCEPTIONS = {("_recurrence", "_orbit"), ("_batch", "__version__")}


def imports():
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                for name in [node.module.split(".")[0]] if node.module else [alias.name for alias in node.names]:
                    yield parts[0], name
            elif isinstance(node, ast.Import | ast.ImportFrom):
                names = [alias.name for alias in node.names] + [getattr(node, "module", None) or ""]
                assert not any(name.startswith("sage_orbit") or name == "sage.all" for name in names), path


def test_imports_run_one_way():
    pairs = set(imports()) - EXCEPTIONS
    assert ("_solver", "_search") in pairs
    assert [(user, used) for user, used in pairs if LAYERS.index(used) > LAYERS.index(user)] == []


def test_the_checker_reaches_no_search_and_no_strategy():
    pairs, reached = set(imports()), {"_checker"}
    while more := {used for user, used in pairs if user in reached} - reached:
        reached |= more
    assert "_bound" in reached
    assert not reached & {"_search", "_solver", "_report"}


def test_only_the_listed_names_are_public():
    assert sorted(name for name in vars(sage_orbit) if not name.startswith("_")) == sorted(sage_orbit.__all__)


def test_without_sage_the_import_says_what_to_install():
    result = subprocess.run(
        [sys.executable, "-S", "-E", "-c", "import sage_orbit"], cwd=PACKAGE.parent, capture_output=True, text=True
    )
    assert "sage -pip install ." in result.stderr
    assert 'pip install ".[passagemath]"' in result.stderr
