// What must hold for any region that is accepted, however odd.
#pragma once

#include <algorithm>
#include <vector>

#include "core/cell/format/encode.h"
#include "core/region/box.h"
#include "core/region/circle.h"
#include "core/region/cover.h"
#include "core/region/region_spec.h"
#include "fuzzer.h"

namespace sfc {

// A search trusts a cautious answer for all that lies below. Returns the leaf's verdict.
inline Verdict check_descent(const Region& region, Cell leaf) {
    const Verdict verdict = region.judge(leaf, Rigor::kExact);
    for (int level = static_cast<int>(leaf.index() % 5); level <= kLeafLevel; level += 5) {
        const Verdict promised = region.judge(leaf.ancestor(level), Rigor::kCautious);
        REQUIRE(promised == Verdict::kMaybe || promised == verdict);
    }
    return verdict;
}

// `members` are positions that belong to the region, if only to its border.
inline void check_region(const Region& region, const std::vector<LonLat>& members) {
    const std::vector<KeyRange> ranges = cover_ranges(region, 4);
    REQUIRE(ranges.size() <= 4);
    for (const LonLat position : members) {
        const Cell leaf = encode(position);
        REQUIRE(check_descent(region, leaf) != Verdict::kNo);
        REQUIRE(std::any_of(ranges.begin(), ranges.end(),
                            [leaf](KeyRange range) { return range.contains(leaf.key()); }));
    }
}

// For what a parser returned: if it is valid, both forms keep every bit, and it can be searched.
inline void check_spec(const RegionSpec& spec) {
    if (!accepts([&] { validate(spec); })) return;
    const std::string bytes = serialize_region(spec);
    REQUIRE(serialize_region(deserialize_region(bytes)) == bytes);
    REQUIRE(serialize_region(parse_region(format_region(spec))) == bytes);

    if (const auto* circle = std::get_if<CircleSpec>(&spec)) {
        check_region(Circle(Origin(circle->center), circle->metres), {circle->center});
    } else if (const auto* box = std::get_if<BoxSpec>(&spec)) {
        const LonLat low = box->south_west;
        const LonLat high = box->north_east;
        const double west = std::remainder(low.lon, 360);
        const double east = std::remainder(high.lon, 360);
        check_region(Box(low, high),
                     {{west, low.lat}, {east, high.lat}, {west, high.lat}, {east, low.lat}});
    } else {
        const auto& polygon = std::get<PolygonSpec>(spec);
        check_region(Polygon(polygon), polygon.rings.back());
    }
}

}  // namespace sfc
