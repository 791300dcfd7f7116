# `make bench` writes build/bench/results.md and results.svg.
#   ROWS=N      the size of the tables; 10,000,000 by default
#   ONLY=REGEX  run the jobs whose "section: name" matches
#   KEEP=DIR    keep the loaded cluster in DIR, and use the one that is there
.PHONY: bench
bench:
	@scripts/require-packages bench
	@$(MAKE) $(PARALLEL) all build/bench/encode
	@PYTHONPATH=demo CLUSTER_DATA="$$KEEP" CLUSTER_SETTINGS="$$(bench/server-settings)" \
	    scripts/with-cluster $(PYTHON) bench/run.py --rows="$${ROWS:-10000000}" --only="$$ONLY"

# The core is linked just as it was compiled for the library.
build/bench/encode: bench/encode.cpp $(filter src/core/%,$(OBJS))
	@mkdir -p $(@D)
	$(CXX) $(CORE_CXXFLAGS) -O2 -DNDEBUG -Isrc -o $@ $^ -ls2
