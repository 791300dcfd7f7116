# The code that needs no server, cross-compiled for arm64 and run under qemu-user.
#   test-arm64-keys  the digest of key-stability, and the values of test/upgrade/stored
#   test-arm64       those, and the GoogleTest suite
.PHONY: test-arm64 test-arm64-keys arm64-digest arm64-stored arm64-unit

ARM64_DIR = build/arm64
ARM64 = --no-print-directory CXX=aarch64-linux-gnu-g++ UNIT_DIR=$(ARM64_DIR) UNIT_FLAGS='-O2 -static' \
    UNIT_RUNNER=qemu-aarch64 GTEST_SOURCES=/usr/src/googletest/googletest

test-arm64-keys:
	@scripts/require-packages arm64
	@$(MAKE) $(PARALLEL) --keep-going --output-sync=target arm64-digest arm64-stored

test-arm64: test-arm64-keys
	@$(MAKE) $(PARALLEL) arm64-unit

arm64-digest:
	@test/fuzz/key-stability arm64 $(CORE_CXXFLAGS)

arm64-stored: all
	@$(MAKE) $(ARM64) $(ARM64_DIR)/test/arm64/recompute
	@scripts/with-cluster test/arm64/stored-values qemu-aarch64 $(ARM64_DIR)/test/arm64/recompute

arm64-unit:
	@$(MAKE) $(ARM64) unit

RECOMPUTE = $(UNIT_DIR)/test/arm64/recompute
RECOMPUTE_OBJS = $(RECOMPUTE).o $(filter $(UNIT_DIR)/src/core/%,$(UNIT_OBJS)) \
    $(patsubst %.cpp,$(UNIT_DIR)/%.o,$(wildcard src/postgis/format/*.cpp))
$(RECOMPUTE): $(RECOMPUTE_OBJS)
	$(CXX) $(UNIT_FLAGS) -o $@ $^
-include $(RECOMPUTE_OBJS:.o=.d)
