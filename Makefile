# Each target sets up what it needs in a virtual environment of its own.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PACKAGES := msaudit msbuilder mschecker msformats msgen solvers
KERNELS := $(shell find $(PACKAGES) -name '*.pyx' -o -name '*.pxd' -o -name '*.pxi')
# cython-lint and the tests start other commands by name.
export PATH := $(abspath $(BIN)):$(PATH)

.PHONY: demo test lint bench studies fuzz verified wheel clean

demo: $(VENV)/.package
	mkdir -p results
	$(BIN)/ms-builder certificates/classic/paper.wcnf > results/paper.cert
	cat results/paper.cert
	$(BIN)/ms-checker certificates/classic/paper.wcnf results/paper.cert

test: $(VENV)/.extra-test
	$(BIN)/pytest -q $(ARGS)

lint: $(VENV)/.extra-test $(VENV)/.extra-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint $(KERNELS)
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.extra-bench
	$(BIN)/python -m benchmarks evaluation $(FOLDER) $(ARGS)

studies: $(VENV)/.extra-studies
	$(BIN)/python -m benchmarks.studies $(ARGS)

fuzz: $(VENV)/.extra-fuzz
	$(BIN)/python -m fuzz $(ARGS)

# This needs Coq, and no other target needs this.
verified:
	$(MAKE) --no-print-directory -C verified

# The wheel is built from the sdist, and repaired: auditwheel gives it the oldest manylinux tag that is true.
wheel: $(VENV)/.wheel-tools
	rm -rf build/unrepaired
	$(BIN)/python -m build --outdir build/unrepaired
	$(BIN)/auditwheel repair --wheel-dir dist build/unrepaired/*.whl
	mv build/unrepaired/*.tar.gz dist

clean:
	rm -rf $(VENV) build dist *.egg-info
	find $(PACKAGES) -name '*.so' -delete

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.package: pyproject.toml setup.py $(KERNELS) | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

# An extra's requirements are installed by name, since asking pip for ".[extra]" would compile the kernels again.
define install-extra
	$(BIN)/python -c 'import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"]["$(1)"], sep="\n")' > $@.txt
	$(BIN)/pip install --quiet --requirement $@.txt
	touch $@
endef

$(VENV)/.extra-%: $(VENV)/.package
	$(call install-extra,$*)

$(VENV)/.wheel-tools: pyproject.toml | $(BIN)/python
	$(call install-extra,wheel)
