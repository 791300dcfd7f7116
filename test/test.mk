# `make test` runs every suite. Those that need a server run against a staged install, in
# throwaway clusters.
.PHONY: test regress tap test-demo test-docs

SUITES = unit regress tap test-demo test-docs
ifneq ($(wildcard test/fuzz/fuzz.mk),)
SUITES += unit-sanitized fuzz-smoke key-stability
endif

test:
	@scripts/require-packages test
	@$(MAKE) $(PARALLEL) all
	@$(MAKE) $(PARALLEL) --keep-going --output-sync=target $(SUITES)
	@echo "All passed: $(SUITES)"

# pg_regress and the isolation tester. REGRESS="setup NAME" or ISOLATION=NAME selects.
regress: all
	scripts/with-cluster $(MAKE) installcheck WITH_POSTGIS=yes

# TAP=FILE selects.
TAP ?= $(sort $(wildcard test/tap/*.pl))
tap: all
	scripts/run-tap $(PROVE_FLAGS) $(TAP)

test-demo: all
	scripts/with-cluster $(PYTHON) -m unittest discover -s test/demo

# PAGES=FILE selects.
PAGES ?= $(sort $(wildcard *.md docs/*.md))
test-docs: all
	scripts/with-cluster $(PYTHON) -m unittest discover -s test/docs
	scripts/with-cluster $(PYTHON) test/docs/run_examples.py $(PAGES)
