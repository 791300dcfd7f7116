# `make test` runs every suite. Those that need a server run against a staged install, in
# throwaway clusters.
.PHONY: test test-browser test-debian test-server regress tap test-plans test-clients test-demo test-docs
.PHONY: test-cliffs test-applications

# The longest come first, so that no core is left idle at the end.
SERVER_SUITES = tap regress test-plans test-demo test-clients test-docs
SUITES = unit $(SERVER_SUITES) test-cliffs
ifneq ($(wildcard test/fuzz/fuzz.mk),)
SUITES += unit-sanitized fuzz-smoke key-stability
endif

test:
	@scripts/require-packages test
	@$(MAKE) $(PARALLEL) all
	@$(MAKE) $(PARALLEL) --keep-going --output-sync=target $(SUITES)
	@echo "All passed: $(SUITES)"

# The page of `make demo-map`, in Chromium. It leaves screenshots, such as build/map.png.
test-browser:
	@scripts/require-packages browser
	@$(PYTHON) -m unittest discover -s test/browser

# The README's commands on a new Debian 13, with TimescaleDB. KEEP=DIR keeps that system, and
# SUITES= selects.
test-debian:
	@scripts/require-packages debian demo outlines
	@$(PYTHON) demo/packages.py world-atlas
	@scripts/in-debian trixie sh -ec \
	    'make demo; scripts/require-packages timescaledb; make test SUITES="$(SUITES)"'

# The suites that need a server, on conda-forge's build of PostgreSQL PG. KEEP=DIR keeps that build.
# SUITES= selects, as do the variables of each suite. Each server gets situations of its own.
test-server: SUITES = $(SERVER_SUITES)
test-server: SEED = $(PG)000
test-server: SITUATIONS = 30
test-server:
	@scripts/test-server '$(PG)' $(SUITES) SEED=$(SEED) SITUATIONS=$(SITUATIONS) PROVE_FLAGS=-j2 \
	    $(foreach name,REGRESS ISOLATION TAP PROVE_FLAGS PAGES,$(call if_given,$(name)))
if_given = $(if $(filter command line,$(origin $(1))),$(1)='$($(1))')

# pg_regress and the isolation tester. REGRESS="setup NAME" or ISOLATION=NAME selects.
regress: all
	scripts/with-cluster $(MAKE) installcheck WITH_POSTGIS=yes

# TAP=FILE selects.
TAP ?= $(sort $(wildcard test/tap/*.pl))
tap: all
	scripts/run-tap $(PROVE_FLAGS) $(TAP)

# SEED=N is the first situation, and SITUATIONS=N how many.
SEED ?= 1
SITUATIONS ?= 100
test-plans: all
	scripts/with-cluster $(PYTHON) test/plans/run.py --seed=$(SEED) --situations=$(SITUATIONS)

# SEED and SITUATIONS are as above. TIMED=1 also lists the worst times.
test-cliffs: SITUATIONS = 16
test-cliffs: all
	scripts/with-cluster $(PYTHON) test/cliffs/run.py --seed=$(SEED) --situations=$(SITUATIONS) \
	    $(if $(filter-out 0,$(TIMED)),--timed)

test-clients: all
	scripts/with-cluster $(PYTHON) -m unittest discover -s test/clients

# The recipes for programs that are too large for `make test`. Install them yourself; Debian's
# packages are osm2pgsql, python3-qgis, qgis-providers, ruby-activerecord and ruby-pg.
test-applications: all
	PYTHONPATH=test/clients scripts/with-cluster \
	    $(PYTHON) -m unittest discover -s test/clients/applications

test-demo: all
	scripts/with-cluster $(PYTHON) -m unittest discover -s test/demo

# PAGES=FILE selects.
PAGES ?= $(sort $(wildcard *.md docs/*.md))
test-docs: all
	scripts/with-cluster $(PYTHON) -m unittest discover -s test/docs
	scripts/with-cluster $(PYTHON) test/docs/run_examples.py $(PAGES)

include test/arm64/arm64.mk
