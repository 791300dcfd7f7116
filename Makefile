# These reach recipes through the environment, with any $ or quote in them left alone. This comes
# first, because from make 4.4 on every $(shell) expands the variables of the command line.
$(foreach name,PLACES ROWS PORT ONLY KEEP DEBFULLNAME DEBEMAIL,$(eval override export $(name) := $$(value $(name))))

EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" sfcindex.control)

MODULE_big = sfcindex
OBJS := $(patsubst %.cpp,%.o,$(sort $(shell find src -name '*.cpp')))
EXTENSION = sfcindex sfcindex_postgis
EXTRA_CLEAN = build $(OBJS:.o=.d)

.DEFAULT_GOAL := all
include sql/extension/extension.mk

# Every script in sql/ stands alone, after "setup" has made the shared helpers. Those named
# postgis_* are left out where the server has no PostGIS.
WITH_POSTGIS ?= $(wildcard $(datadir)/extension/postgis.control)
ALL_REGRESS := $(sort $(basename $(notdir $(wildcard sql/*.sql))))
ALL_ISOLATION := $(sort $(basename $(notdir $(wildcard test/isolation/specs/*.spec))))
REGRESS_OPTS = --encoding=UTF8 --no-locale
ISOLATION_OPTS = --inputdir=test/isolation --load-extension=sfcindex --encoding=UTF8 --no-locale

# Naming tests of one kind on the command line leaves out the other kind.
ifeq ($(REGRESS)$(ISOLATION),)
REGRESS = setup $(filter-out setup $(if $(WITH_POSTGIS),,postgis_%),$(ALL_REGRESS))
ISOLATION := $(filter-out $(if $(WITH_POSTGIS),,postgis_%),$(ALL_ISOLATION))
endif

# Keys must be the same on every platform, so no multiply and add may be fused.
# Straight-line vectorizing reloads pairs of doubles just after storing them singly, which stalls
# the processor and halves the speed of encoding.
CORE_CXXFLAGS = -std=c++17 -ffp-contract=off -fno-math-errno -fno-tree-slp-vectorize -Wall -Wextra
PG_CXXFLAGS = $(CORE_CXXFLAGS) -fvisibility=hidden -MMD -MP $(WERROR)
PG_CPPFLAGS = -Isrc -isystem $(includedir_server)
SHLIB_LINK = -lstdc++ -lm

# No LLVM bitcode: PGXS would compile it without the flags above, and the JIT cannot inline
# functions that handle C++ exceptions. JIT-compiled queries call this library's own code.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs 2>/dev/null)
ifneq ($(wildcard $(PGXS)),)
include $(PGXS)
-include $(OBJS:.o=.d)
else
all install installcheck:
	@echo "PostgreSQL's server development files are missing: no PGXS from $(PG_CONFIG)" >&2; exit 1
endif

# The commands for people (demo, test, lint, bench, deb) install the packages that they lack,
# and then go on in a new make, which sees those packages and uses every core.
PARALLEL = --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN))

# Debian's Python modules belong to this interpreter, which need not be the first in PATH.
PYTHON := $(or $(PYTHON),/usr/bin/python3)
export PYTHON PG_CONFIG

include test/unit/unit.mk test/test.mk demo/demo.mk bench/bench.mk scripts/lint.mk
include packaging/packaging.mk
-include test/fuzz/fuzz.mk
