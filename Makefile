# Each target makes its own virtual environment. On Windows, use the pip commands in the README.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
# uv is several times quicker than pip, but does not read pip's configuration.
INSTALL = $(BIN)/uv pip install --quiet --python $(BIN)/python $(1) || $(BIN)/python -m pip install --quiet $(1)

.PHONY: catalogue serve test soak mutants lint benchmarks docs

catalogue: $(VENV)/.program
	$(BIN)/spantables catalogue

serve: $(VENV)/.program
	@$(BIN)/spantables serve

test: $(VENV)/.tools
	OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest --quiet --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

soak: export SPANTABLES_SOAK = 1
soak: test

mutants: $(VENV)/.tools
	$(call INSTALL,--editable '.[mutants]')
	OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/python -m tests.mutants $(if $(SEED),--seed $(SEED))

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmarks: $(VENV)/.tools
	$(BIN)/python -m benchmarks

docs: $(VENV)/.tools
	$(BIN)/python -m docs.build

$(BIN)/uv:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv

$(VENV)/.program: pyproject.toml | $(BIN)/uv
	$(call INSTALL,--editable .)
	touch $@

$(VENV)/.tools: pyproject.toml | $(BIN)/uv
	UV_COMPILE_BYTECODE=1 $(call INSTALL,--editable '.[test]' ruff mypy)
	touch $@
