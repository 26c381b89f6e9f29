PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock
# As pip does for a wheel. Where Python may not write bytecode, every start would compile again.
COMPILE := $(BIN)/python -m compileall -q creditrules scoring
# tests/support/schedule.py gives the number of processes, the groups and their order.
XDIST := --numprocesses=auto --dist=loadgroup --no-loadscope-reorder
# The cores are already full, and on small tables a pool of threads only costs time.
POLARS_MAX_THREADS ?= 1
THREADS := OMP_NUM_THREADS=1 POLARS_MAX_THREADS=$(POLARS_MAX_THREADS)

.PHONY: run install test lint bench messages edition lock

run: install
	@exec $(BIN)/creditrules serve $(ARGS)

install: .venv/installed
	@$(COMPILE)

test: .venv/installed-dev
	@$(COMPILE)
	$(THREADS) PYTHONDONTWRITEBYTECODE= $(BIN)/python -m tests $(XDIST) $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	CREDITRULES_HOME=.venv/home $(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-dev
	@$(COMPILE)
	$(BIN)/python -m benchmarks $(ARGS)

# Needs GNU gettext.
messages: .venv/installed-dev
	$(BIN)/python -m tests.support.catalogues

edition: .venv/installed-dev
	$(BIN)/python -m tests.editions.digests

lock:
	$(PYTHON) -m venv --clear .venv/lock
	.venv/lock/bin/python -m pip install --quiet ".[dev]"
	.venv/lock/bin/python -m pip freeze --exclude creditrules > requirements.lock

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "creditrules needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml requirements.lock | $(BIN)/python
	$(PIP) --editable .
	@touch $@

.venv/installed-dev: pyproject.toml requirements.lock | $(BIN)/python
	$(PIP) --editable ".[dev]"
	@touch .venv/installed $@
