PYTHON ?= python3
SAGE ?= sage
CONDA ?= micromamba
CONDA_ENV ?= build/sage-10.9
BIN := .venv/bin
READY := .venv/.ready

.PHONY: demo test test-sage test-conda lint doc notebook bench campaign clean

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[passagemath,plot,dask,dev]"
	touch $@

demo: $(READY)
	$(BIN)/python doc/demo.py

# Many tests start a new Python, which would compile the package again where it may not write bytecode.
test: $(READY)
	$(BIN)/python -m compileall -q sage_orbit
	$(BIN)/python -m pytest -q --numprocesses auto --maxprocesses 4 --dist worksteal

# The system's Sage may have no pytest. It then goes into build/, and that Sage stays as it is.
test-sage:
	$(SAGE) -python -c "import pytest" 2>/dev/null || $(SAGE) -pip install --quiet --upgrade --target build/pytest pytest
	PYTHONPATH=$(CURDIR)/build/pytest $(SAGE) -python -m pytest -q

# SageMath from conda-forge, in an environment of its own.
test-conda:
	test -x $(CONDA_ENV)/bin/python || $(CONDA) create --yes --prefix $(CONDA_ENV) --channel conda-forge sage=10.9 pytest pytest-xdist
	PATH=$(abspath $(CONDA_ENV))/bin:$$PATH python -m pytest -q --numprocesses auto --maxprocesses 4 --dist worksteal

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

doc: $(READY)
	$(BIN)/python -m sphinx -q -W --keep-going -b html doc doc/_build/html

notebook:
	$(PYTHON) doc/make_notebook.py doc/tutorial.ipynb

bench: $(READY)
	$(BIN)/python benchmarks/headline.py
	$(BIN)/python benchmarks/survey.py
	$(BIN)/python benchmarks/scaling.py build/scaling.png
	$(BIN)/python benchmarks/growth.py
	$(BIN)/python benchmarks/loops.py
	$(BIN)/python benchmarks/commuting.py
	$(BIN)/python benchmarks/overheads.py
	$(BIN)/python benchmarks/interrupts.py

campaign: $(READY)
	PYTHONPATH=tests/support $(BIN)/python tests/campaign.py

clean:
	rm -rf .venv build dist doc/_build *.egg-info .mypy_cache .pytest_cache .ruff_cache
