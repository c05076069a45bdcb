PYTHON ?= python3
BIN := .venv/bin
READER := .venv/.reader
READY := .venv/.ready

.PHONY: setup lab present book edit test test-slow test-install proofs notebooks figures bench

define install
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Python 3.11 or later is needed: try make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet $(1)
	touch $(sort $(READER) $@)
endef

# Readers work on copies, in apple-tasting/, which git ignores. They need no test tools.
lab present: $(READER)
	$(BIN)/atlib $@ $(FLAGS)

book: $(READER)
	$(BIN)/atlib export book --sliders

$(READER): pyproject.toml
	$(call install,-e .)

$(READY): requirements.txt pyproject.toml
	$(call install,-r requirements.txt)

setup: $(READY)

edit: $(READY)
	$(BIN)/atlib lab notebooks

test: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest --nbval --nbval-current-env -n 2

test-slow: $(READY)
	$(BIN)/pytest -m 'slow and not install' -n 2 tests

test-install: $(READY)
	$(BIN)/pytest -m install -n 2 tests

# Lean is looked for first, so that nothing is installed in vain.
proofs:
	@command -v lake >/dev/null || { \
		echo "make proofs needs Lean 4.33.0, and found no lake on the PATH. Either"; \
		echo "  install elan, Lean's version manager, which reads proofs/lean-toolchain, or"; \
		echo "  run: micromamba create -y -p DIR -c conda-forge lean4=4.33.0"; \
		echo "  and add DIR/bin to the PATH."; \
		exit 1; } >&2
	cd proofs && lake build
	$(MAKE) setup
	$(BIN)/pytest -m proofs tests/core/test_proofs.py

notebooks figures: $(READY)
	$(BIN)/python -m tools.$@

bench: $(READY)
	$(BIN)/python -m pip install --quiet -e '.[bench]'
	$(BIN)/python -m tools.bench
