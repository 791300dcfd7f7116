# GoogleTest over the code that needs no server. UNIT_DIR and UNIT_FLAGS select a variant,
# such as a build under the sanitizers. One for another processor also gives UNIT_RUNNER, which runs
# its programs, and GTEST_SOURCES, which is where to find GoogleTest's own code.
UNIT_DIR ?= build/unit
UNIT_FLAGS ?= -O2
UNIT_SOURCES := $(sort $(shell find src/core src/orderings test/unit -name '*.cpp'))
UNIT_OBJS := $(UNIT_SOURCES:%.cpp=$(UNIT_DIR)/%.o)

# Where the library can be built, the plain variant tests the very objects that go into it.
ifeq ($(UNIT_DIR):$(wildcard $(PGXS)),build/unit:$(or $(PGXS),none))
UNIT_OBJS := $(UNIT_OBJS:build/unit/src/%=src/%)
endif

$(UNIT_DIR)/%.o: %.cpp
	@mkdir -p $(@D)
	$(CXX) $(CORE_CXXFLAGS) $(WERROR) $(UNIT_FLAGS) -Isrc -Itest/unit -MMD -MP -c -o $@ $<

$(UNIT_DIR)/gtest%.o: $(GTEST_SOURCES)/src/gtest%.cc
	@mkdir -p $(@D)
	$(CXX) -std=c++17 -I$(GTEST_SOURCES) -I$(GTEST_SOURCES)/include -c -o $@ $<

$(UNIT_DIR)/unit_tests: $(UNIT_OBJS) $(if $(GTEST_SOURCES),$(UNIT_DIR)/gtest-all.o $(UNIT_DIR)/gtest_main.o)
	$(CXX) $(UNIT_FLAGS) -o $@ $^ $(if $(GTEST_SOURCES),,-lgtest -lgtest_main) -pthread

.PHONY: unit
unit: $(UNIT_DIR)/unit_tests
	$(UNIT_RUNNER) $<

-include $(UNIT_OBJS:.o=.d)
