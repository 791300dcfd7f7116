# GoogleTest over the code that needs no server. UNIT_DIR and UNIT_FLAGS select a variant,
# such as a build under the sanitizers.
UNIT_DIR ?= build/unit
UNIT_FLAGS ?= -O2 -g
UNIT_SOURCES := $(sort $(shell find src/core src/orderings test/unit -name '*.cpp'))
UNIT_OBJS := $(UNIT_SOURCES:%.cpp=$(UNIT_DIR)/%.o)

$(UNIT_DIR)/%.o: %.cpp
	@mkdir -p $(@D)
	$(CXX) $(CORE_CXXFLAGS) $(WERROR) $(UNIT_FLAGS) -Isrc -Itest/unit -MMD -MP -c -o $@ $<

$(UNIT_DIR)/unit_tests: $(UNIT_OBJS)
	$(CXX) $(UNIT_FLAGS) -o $@ $^ -lgtest -lgtest_main -pthread

.PHONY: unit
unit: $(UNIT_DIR)/unit_tests
	$<

-include $(UNIT_OBJS:.o=.d)
