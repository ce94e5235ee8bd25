# `make run` and `make test` each make their own virtual environment.
PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin

.PHONY: run test lint generate wheel benchmark clean

run: $(VENV)/.has-all
	$(BIN)/dosebook check
	$(BIN)/dosebook audit
	$(BIN)/dosebook docs --format all --out build
	@echo "The reference is in build/. Next: $(VENV)/bin/dosebook --help"

test: $(VENV)/.has-test
	$(BIN)/pytest -n auto

# mypy does not follow the package-dir mapping in pyproject.toml, but it does follow links.
lint: $(VENV)/.has-lint $(VENV)/.has-all
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build/typing/dosebook && mkdir -p build/typing/dosebook
	ln -s $(abspath $(wildcard dosebook/*) equations codegen generated) build/typing/dosebook/
	cd build/typing && $(BIN)/mypy --config-file $(abspath pyproject.toml) -p dosebook

generate: $(VENV)/.has-all
	$(BIN)/dosebook generate
	$(BIN)/python docs/write_findings.py

wheel: $(VENV)/.has-all
	rm -rf build/lib dist
	$(BIN)/pip wheel --quiet --no-deps --wheel-dir dist .

benchmark: $(VENV)/.has-benchmark
	$(BIN)/python tests/benchmarks/calculators.py
	$(BIN)/python tests/benchmarks/commands.py

clean:
	rm -rf build dist $(VENV)

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "dosebook needs Python 3.11 or later; try make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-%: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@
