# `make lint` runs every check below. The compilers' checks pass over files that have not changed.
LINTERS = lint-format lint-shell lint-python lint-includes lint-warnings lint-tidy
.PHONY: lint format $(LINTERS)

lint:
	@scripts/require-packages lint
	@$(MAKE) $(PARALLEL) --keep-going --output-sync=target $(LINTERS)
	@echo "All passed: $(LINTERS)"

LINT_DIRS := $(wildcard .ci bench demo packaging scripts src test)
LINT_SOURCES := $(sort $(shell find $(LINT_DIRS) -name '*.cpp'))
LINT_HEADERS := $(sort $(shell find $(LINT_DIRS) -name '*.h'))
files_starting_with = $(shell find $(LINT_DIRS) -type f -exec awk 'FNR == 1 && /$(1)/ { print FILENAME } { nextfile }' {} +)
SHELL_FILES = $(call files_starting_with,^.!.*sh$$|shellcheck shell=)
PYTHON_FILES = $(sort $(shell find $(LINT_DIRS) -name '*.py') $(call files_starting_with,^.!.*python))

format:
	@clang-format -i $(LINT_SOURCES) $(LINT_HEADERS)

lint-format:
	@clang-format --dry-run -Werror $(LINT_SOURCES) $(LINT_HEADERS)

lint-shell:
	@shellcheck --external-sources $(SHELL_FILES)

lint-python:
	@flake8 $(PYTHON_FILES)
	@mypy $(filter-out test/%,$(PYTHON_FILES))

lint-includes:
	@scripts/check-includes

# The library's own flags, in a directory apart so that an earlier build hides no warning.
lint-warnings: $(OBJS:%=build/lint/%)
build/lint/%.o: %.cpp
	@mkdir -p $(@D)
	@$(CXX) $(CXXFLAGS) $(CPPFLAGS) -Werror -g0 -c -o $@ $<
-include $(OBJS:%.o=build/lint/%.d)

# The analyzer's default budget per function is ten times this, and triples the time of some files.
lint-tidy: $(LINT_SOURCES:%.cpp=build/lint/%.tidy)
build/lint/%.tidy: %.cpp $(LINT_HEADERS) $(wildcard .clang-tidy test/.clang-tidy)
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(CORE_CXXFLAGS) $(PG_CPPFLAGS) -D_GNU_SOURCE -Itest/unit \
	    -fno-caret-diagnostics -Xclang -analyzer-config -Xclang max-nodes=20000
	@touch $@
