// The input as rings that tend to be degenerate: with vertices on poles and on the borders of
// cells, with edges that cross, overlap or nearly do. Answers are compared with an even-odd test
// on a flat map, and with those for the same rings written backwards.
#include <fuzzer/FuzzedDataProvider.h>

#include <cmath>
#include <optional>

#include "core/cell/decode.h"
#include "region_checks.h"

namespace sfc {
namespace {

constexpr std::size_t kMostVertices = 16;

LonLat next_position(FuzzedDataProvider& input, LonLat previous) {
    const auto step = [&input](int most) { return input.ConsumeIntegralInRange(-most, most); };
    switch (input.ConsumeIntegralInRange(0, 3)) {
        case 0:
            return {15.0 * step(12), 15.0 * step(6)};
        case 1:
            return {step(18'000) / 100.0, step(9'000) / 100.0};
        case 2: {
            const int level = input.ConsumeIntegralInRange(0, kLeafLevel);
            return to_lon_lat(triangle_of(encode(previous).ancestor(level)).a);
        }
        default: {
            const double unit = std::ldexp(1, -input.ConsumeIntegralInRange(0, 50));
            return {std::clamp(previous.lon + unit * step(16), -180.0, 180.0),
                    std::clamp(previous.lat + unit * step(16), -90.0, 90.0)};
        }
    }
}

// Where `position` lies on a map that has `probe` at its origin and on which edges are straight.
// For great circles that is the gnomonic map, which ends short of the horizon.
std::optional<Vec3> on_map(LonLat position, LonLat probe, EdgeKind kind) {
    if (kind == EdgeKind::kStraightInLonLat) {
        return Vec3{position.lon - probe.lon, position.lat - probe.lat, 0};
    }
    const Vec3 p = to_vector(position);
    const Vec3 up = to_vector(probe);
    const Vec3 east = to_vector({probe.lon + 90, 0});
    if (dot(p, up) < 0.01) return std::nullopt;
    return Vec3{dot(p, east), dot(p, cross(up, east)), 0} * (1 / dot(p, up));
}

std::optional<bool> holds_on_map(const std::vector<Ring>& rings, EdgeKind kind, LonLat probe) {
    bool inside = false;
    for (const Ring& ring : rings) {
        for (std::size_t i = 0; i < ring.size(); ++i) {
            const std::optional<Vec3> a = on_map(ring[i], probe, kind);
            const std::optional<Vec3> b = on_map(ring[(i + 1) % ring.size()], probe, kind);
            if (!a || !b) return std::nullopt;
            if ((a->y > 0) == (b->y > 0)) continue;
            if (a->x + (b->x - a->x) * (a->y / (a->y - b->y)) > 0) inside = !inside;
        }
    }
    return inside;
}

void check_polygon(const Polygon& polygon, std::vector<Ring> rings, EdgeKind kind,
                   const std::vector<LonLat>& probes) {
    check_region(polygon, rings.back());
    for (Ring& ring : rings) std::reverse(ring.begin(), ring.end());
    const Polygon backwards(rings, kind);
    for (const LonLat probe : probes) {
        const Cell leaf = encode(probe);
        const Verdict verdict = check_descent(polygon, leaf);
        if (verdict == Verdict::kMaybe) continue;
        const bool is_inside = verdict == Verdict::kYes;
        REQUIRE(holds_on_map(rings, kind, decode(leaf)).value_or(is_inside) == is_inside);
        REQUIRE(backwards.judge(leaf, Rigor::kExact) != (is_inside ? Verdict::kNo : Verdict::kYes));
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    FuzzedDataProvider input(data, size);
    const EdgeKind kind =
        input.ConsumeBool() ? EdgeKind::kGreatCircle : EdgeKind::kStraightInLonLat;
    std::vector<Ring> rings(input.ConsumeIntegralInRange(1, 3));
    std::vector<LonLat> probes;
    LonLat position = {0, 0};
    for (Ring& ring : rings) {
        ring.resize(input.ConsumeIntegralInRange<std::size_t>(3, kMostVertices));
        for (LonLat& vertex : ring) vertex = position = next_position(input, position);
        probes.push_back({(ring[0].lon + ring[1].lon + ring[2].lon) / 3,
                          (ring[0].lat + ring[1].lat + ring[2].lat) / 3});
    }
    for (int i = 0; i < 4; ++i) probes.push_back(next_position(input, position));

    std::optional<Polygon> polygon;
    if (accepts([&] { polygon.emplace(rings, kind); }) && polygon) {
        check_polygon(*polygon, rings, kind, probes);
    }
    return 0;
}

}  // namespace sfc
