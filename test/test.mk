# The tests that need a server. Each runs against a staged install, in throwaway clusters.
.PHONY: regress tap

# pg_regress and the isolation tester. REGRESS="setup NAME" or ISOLATION=NAME selects.
regress: all
	scripts/with-cluster $(MAKE) installcheck WITH_POSTGIS=yes

# TAP=FILE selects.
TAP ?= $(sort $(wildcard test/tap/*.pl))
tap: all
	scripts/run-tap $(PROVE_FLAGS) $(TAP)
