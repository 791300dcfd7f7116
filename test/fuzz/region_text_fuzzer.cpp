// The input as the text of a region.
#include "region_checks.h"

namespace sfc {

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    RegionSpec spec;
    if (accepts([&] { spec = parse_region(as_text(data, size)); })) check_spec(spec);
    return 0;
}

}  // namespace sfc
