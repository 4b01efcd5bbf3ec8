# Needs only Python 3.11 or later. Everything is installed into .venv.

PYTHON ?= $(shell for python in python3 python3.11 python3.12 python3.13 python3.14 python; do \
	$$python -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$python && break; done)
VENV ?= .venv
BIN := $(VENV)/bin
SOURCE := config credit crr interest settlements
SEEDS ?= 200
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder
THOROUGH := GRIDSETTLE_EXAMPLES_FACTOR=3 SCHEMA_EXAMPLES=5 GRIDSETTLE_SEEDS=5 GRIDSETTLE_SOAK_SEEDS=5

# The test processes fill the cores already, so the libraries' own threads would only spin.
test test-all test-slow examples soak: export OPENBLAS_NUM_THREADS = 1
test test-all test-slow examples soak: export POLARS_MAX_THREADS = 1

.PHONY: help install dev demo test test-all test-slow examples lint format bench soak schema stored-database constraints clean

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1:/p' Makefile | awk -F: '{printf "make %-16s %s\n", $$1, $$2}'

install: $(VENV)/.installed ## install the command as .venv/bin/gridsettle

dev: $(VENV)/.installed-dev ## install it with the test and lint tools

demo: install ## serve made-up markets; PORT=N chooses the port
	@exec $(BIN)/gridsettle demo $(if $(PORT),--port $(PORT))

test: dev ## run the quick tests; ARGS goes to pytest
	$(PYTEST) -m 'not slow' $(ARGS)

test-all: dev ## run every test, with more examples and seeds
	$(THOROUGH) $(PYTEST) $(ARGS)

test-slow: dev ## run what test-all adds to test
	$(THOROUGH) $(PYTEST) -m 'slow or hypothesis' $(ARGS)

examples: dev ## run the manual's examples and the demo
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 -m example $(ARGS)

lint: dev ## run ruff, mypy, import-linter and the checks of the migrations and the schema file
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m tests.faults.store_schema --check
	home=$$(mktemp -d) && trap 'rm -rf "$$home"' EXIT && \
		DATABASE_URL= GRIDSETTLE_HOME="$$home" $(BIN)/gridsettle makemigrations --check --dry-run

format: dev ## format the code
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

bench: dev ## run the benchmarks; ARGS chooses among them
	$(BIN)/python -m tests.bench $(ARGS)

soak: dev ## run the fault simulation on 200 seeds; SEEDS=N for another number
	GRIDSETTLE_SOAK_SEEDS=$(SEEDS) $(BIN)/pytest --numprocesses auto --dist loadgroup \
		tests/faults/test_simulation.py $(ARGS)

schema: dev ## write the schema file, from which new databases start
	$(BIN)/python -m tests.faults.store_schema

stored-database: dev ## store this release's database and public names, for later releases to keep
	$(BIN)/python -m tests.faults.store_database
	$(BIN)/python -m tests.compat.store_names

constraints: $(BIN)/uv ## pin the newest versions that fit together
	$(BIN)/uv pip compile pyproject.toml --extra dev --upgrade --python-version 3.11 --quiet \
		--no-header --no-annotate --output-file constraints.txt

clean: ## remove .venv and the tools' caches
	rm -rf $(VENV) build dist *.egg-info .hypothesis .import_linter_cache .mypy_cache .pytest_cache .ruff_cache

$(BIN)/uv:
	@test -n "$(PYTHON)" || { echo "gridsettle needs Python 3.11 or later; name it with PYTHON=." >&2; exit 1; }
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv

# uv is several times as quick as pip. pip takes over where only its own settings reach the packages.
define install
	$(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode -c constraints.txt -e '$(1)' || \
		$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e '$(1)'
	@$(BIN)/python -m compileall -q $(SOURCE)
endef

$(VENV)/.installed: pyproject.toml constraints.txt | $(BIN)/uv
	$(call install,.)
	@touch $@

$(VENV)/.installed-dev: pyproject.toml constraints.txt | $(BIN)/uv
	$(call install,.[dev])
	@touch $(VENV)/.installed $@
