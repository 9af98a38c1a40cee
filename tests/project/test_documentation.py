"""Every example in the docstrings, the README and the manual runs, and so does the notebook."""

import importlib.util
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}
# This is `sage -t` without the run of pytest that some Sages add to it.
DOCTESTER = """
import importlib, sys
importlib.import_module(sys.argv[1])
from sage_orbit import verify  # once, and not again in the process of each file
from sage.doctest.control import DocTestController, DocTestDefaults
options = DocTestDefaults(environment=sys.argv[1], optional={"sage"}, force_lib=True, stats_path=sys.argv[2])
sys.exit(DocTestController(options, sys.argv[3:]).run())
"""


def test_examples(tmp_path):
    files = [*ROOT.glob("sage_orbit/**/*.py"), *ROOT.glob("doc/*.rst"), ROOT / "README.rst"]
    files = [str(path) for path in files if "sage: " in path.read_text(encoding="utf-8")]
    names = "sage.all" if importlib.util.find_spec("sage.all") else "sage.all__sagemath_modules"
    command = [sys.executable, "-c", DOCTESTER, names, str(tmp_path / "stats.json"), *files]
    result = subprocess.run(command, cwd=tmp_path, env=ENVIRONMENT, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    assert sum(map(int, re.findall(r"\[(\d+) tests?,", result.stdout))) > 150


def test_the_notebook_matches_the_tutorial_and_runs(tmp_path, monkeypatch):
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    written = tmp_path / "tutorial.ipynb"
    subprocess.run([sys.executable, ROOT / "doc" / "make_notebook.py", written], check=True)
    assert written.read_text() == (ROOT / "doc" / "tutorial.ipynb").read_text(), "run `make notebook`"
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    notebook = nbformat.read(written, as_version=4)
    nbclient.NotebookClient(notebook, kernel_name="python3", timeout=300).execute()
    shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", []) if "data" in output]
    assert any(data.get("text/latex") == r"$\{0, 1, 4, 6, 13, 52\}$" for data in shown)
    assert any("Strassmann" in data.get("text/markdown", "") for data in shown)
