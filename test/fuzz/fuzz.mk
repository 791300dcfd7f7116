# The code that needs no server, under the sanitizers and under other compilers.
#   unit-sanitized  the GoogleTest suite under ASan and UBSan
#   fuzz-smoke      every fuzzer for FUZZ_RUNS inputs, from a fixed seed
#   fuzz            every fuzzer for FUZZ_SECONDS; FUZZERS="polygon wkb" selects
#   key-stability   the same keys from gcc and clang, at -O0 and -O3, with and without FMA
FUZZERS ?= $(sort $(patsubst test/fuzz/%_fuzzer.cpp,%,$(wildcard test/fuzz/*_fuzzer.cpp)))
FUZZ_RUNS ?= 2000
FUZZ_SECONDS ?= 600

.PHONY: fuzzers unit-sanitized fuzz-smoke fuzz key-stability
.PHONY: $(FUZZERS:%=fuzz-smoke-%) $(FUZZERS:%=fuzz-%)

# The fuzzers and the unit tests share one variant of the unit build, so it is compiled once.
# Tracing comparisons would slow the geometry tenfold; the seeds supply the parsers' keywords.
SANITIZED_DIR = build/sanitized
SANITIZED_FLAGS = -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fno-sanitize-recover=all \
    -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-coverage=trace-cmp,indirect-calls
SANITIZED = --no-print-directory CXX=clang++ UNIT_DIR=$(SANITIZED_DIR) UNIT_FLAGS='$(SANITIZED_FLAGS)'

FUZZER_PROGRAMS = $(FUZZERS:%=$(UNIT_DIR)/test/fuzz/%_fuzzer)
$(FUZZER_PROGRAMS): %: %.o $(filter $(UNIT_DIR)/src/%,$(UNIT_OBJS))
	$(CXX) $(UNIT_FLAGS) -fsanitize=fuzzer -o $@ $^
STORED_OBJS = $(patsubst %,$(UNIT_DIR)/src/postgis/format/%.o,bounds stored_format stored_keys)
$(UNIT_DIR)/test/fuzz/stored_key_fuzzer: $(STORED_OBJS)
-include $(FUZZER_PROGRAMS:=.d) $(STORED_OBJS:.o=.d)

fuzzers:
	@$(MAKE) $(SANITIZED) $(FUZZERS:%=$(SANITIZED_DIR)/test/fuzz/%_fuzzer)

# Abel and Mark's experiments would triple the time, and only repeat what other tests call.
unit-sanitized: fuzzers
	@GTEST_FILTER='-AbelAndMark.*' $(MAKE) $(SANITIZED) unit

fuzz-smoke: $(FUZZERS:%=fuzz-smoke-%)
$(FUZZERS:%=fuzz-smoke-%): fuzz-smoke-%: fuzzers
	@test/fuzz/run $(SANITIZED_DIR)/test/fuzz/$*_fuzzer -seed=1 -runs=$(FUZZ_RUNS)

fuzz: $(FUZZERS:%=fuzz-%)
$(FUZZERS:%=fuzz-%): fuzz-%: fuzzers
	@test/fuzz/run $(SANITIZED_DIR)/test/fuzz/$*_fuzzer -max_total_time=$(FUZZ_SECONDS) -timeout=60

key-stability:
	@test/fuzz/key-stability native $(CORE_CXXFLAGS)
