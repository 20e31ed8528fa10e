PYTHON ?= python3
PYTEST_FLAGS ?= --numprocesses=auto --dist=loadfile

.PHONY: demo test lint lock clean

demo: .venv/installed
	.venv/bin/pickwave solve examples/grocery/orders.csv --layout examples/grocery/layout.toml --out out

test: .venv/installed-dev
	tests/install-programs.sh
	.venv/bin/python -m pytest $(PYTEST_FLAGS)

lint: .venv/installed-dev
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports

.venv/installed: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet --requirement requirements.txt --editable .
	touch $@

.venv/installed-dev: .venv/installed requirements-dev.txt
	.venv/bin/python -m pip install --quiet --requirement requirements-dev.txt
	touch $@

# Pins the dependencies anew. Needs uv.
LOCK = uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml
lock:
	$(LOCK) --output-file requirements.txt
	$(LOCK) --extra dev --constraint requirements.txt --output-file requirements-dev.txt

clean:
	rm -rf .venv out
