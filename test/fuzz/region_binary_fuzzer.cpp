// The input as the binary form of a region.
#include "region_checks.h"

namespace sfc {

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    RegionSpec spec;
    if (!accepts([&] { spec = deserialize_region(as_text(data, size)); })) return 0;
    REQUIRE(serialize_region(spec) == as_text(data, size));
    check_spec(spec);
    return 0;
}

}  // namespace sfc
