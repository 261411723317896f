PYTHON ?= python3
BIN := .venv/bin
CATALOGUE := governance/locale/vi/LC_MESSAGES/django

.PHONY: demo test lint bench messages screenshots soak

demo: .venv/.runtime
	@exec $(BIN)/python manage.py demo $(if $(PORT),--port $(PORT))

test: .venv/.development
	$(BIN)/python -m pytest -n 2 --dist worksteal $(ARGS)

lint: .venv/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run

bench: .venv/.runtime
	$(BIN)/python -m benchmarks --scale $(or $(SCALE),1) $(ARGS)

soak: .venv/.runtime
	$(BIN)/python -m benchmarks.soak $(ARGS)

# Draws the manual's pictures from the demo, in Chromium.
screenshots: .venv/.development
	$(BIN)/python -m pytest tests/screenshots.py

# The extraction date is dropped, so that the catalogue changes only when a string does.
messages: .venv/.runtime
	$(BIN)/python manage.py makemessages --locale vi --no-location --no-obsolete --no-wrap \
		$(foreach folder,benchmarks build docs examples tests,--ignore $(folder)) --ignore 'requirements*'
	grep -v '^"POT-Creation-Date' $(CATALOGUE).po | msgcat --no-wrap --sort-output -o $(CATALOGUE).po -
	msgfmt --check-format --statistics -o $(CATALOGUE).mo $(CATALOGUE).po

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
		echo "The console needs Python 3.11 or later, and $(PYTHON) is: $$($(PYTHON) --version 2>&1)" >&2; \
		echo "Name another, as in: make $(or $(MAKECMDGOALS),demo) PYTHON=python3.12" >&2; exit 1; }
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

.venv/.runtime: requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt
	@touch $@

.venv/.development: requirements-dev.txt .venv/.runtime
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements-dev.txt
	@touch $@
