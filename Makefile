# Every target uses your Sage if there is one, and otherwise installs passagemath in .venv.
# SAGE=/path/to/sage chooses among several, and SAGE=none insists on .venv.

EQUATION ?= x' = x*(1 - y), y' = y*(x - 2)
SOAK_FACTOR ?= 20

# The equation is data: make does not expand it, and the shell sees only a quoted variable.
override EQUATION := $(value EQUATION)
export EQUATION
MAKEOVERRIDES :=

PYTHON := sh scripts/python.sh
WITH := $(PYTHON) scripts/with_tools.py
PAGES = README.rst $(wildcard doc/*.rst doc/benchmark/*.rst)

.PHONY: help environment run test pytest doctest soak doc benchmark lint clean

help:
	@echo "make run EQUATION=\"y' = (x+y)/(x-y)\"   is there a rational first integral?"
	@echo "make test        pytest, and the examples of the docstrings and the manual"
	@echo "make soak        pytest, with much longer property tests"
	@echo "make doc         the manual, in doc/_build/html"
	@echo "make benchmark   speed and memory; TOPICS=... and CASES=FILE are optional"
	@echo "make lint        ruff, mypy and import-linter"

environment:
	@$(PYTHON) -c ""

run: environment
	@$(PYTHON) -m sage_foliations -- "$$EQUATION"

# Sage 9.5 ends its doctests with an empty run of pytest, so the real one comes last.
test: doctest pytest

pytest: environment
	$(WITH) test -m pytest -q

doctest: environment
	$(PYTHON) --doctest --long --force-lib sage_foliations $(PAGES)

soak: environment
	SOAK=$(SOAK_FACTOR) $(WITH) test -m pytest -q

doc: environment
	$(WITH) doc -m sphinx -W --keep-going -E -b html -d doc/_build/doctrees doc doc/_build/html

benchmark: environment
	$(PYTHON) -m benchmark $(TOPICS) $(if $(CASES),--cases "$(CASES)")

lint: environment
	$(WITH) lint -m ruff check .
	$(WITH) lint -m ruff format --check .
	$(WITH) lint -m mypy
	$(WITH) lint -c "from importlinter.cli import lint_imports_command as main; main()"

clean:
	rm -rf build dist doc/_build doc/notebooks *.egg-info .*_cache
