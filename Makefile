PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint bench

demo: .venv/installed
	@mkdir -p build
	$(BIN)/exactmarket solve examples/cluster.csv -o build/cluster.certificate.json
	@echo
	$(BIN)/exactmarket verify build/cluster.certificate.json --market examples/cluster.csv

test: .venv/installed-test
	$(BIN)/pytest -q -n auto --maxprocesses 4

lint: .venv/installed-test .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-test
	$(BIN)/python benchmarks/commands.py
	$(BIN)/python benchmarks/fptas_iterations.py
	$(BIN)/python benchmarks/lemke.py
	$(BIN)/python benchmarks/crosscheck.py
	$(BIN)/python benchmarks/allocation.py

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e .
	@touch $@

.venv/installed-%: .venv/installed
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e ".[$*]"
	@touch $@
