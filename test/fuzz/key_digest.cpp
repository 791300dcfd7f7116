// Prints a digest of many keys, and of the exact places where keys change, so that a difference
// in the last bit of any step of the encoder shows. Its own arithmetic is exact.
#include <cinttypes>
#include <cstdint>
#include <cstdio>
#include <random>

#include "core/cell/encode.h"

namespace {

// Angles are whole numbers of these, which a double holds exactly.
constexpr std::int64_t kStepsPerDegree = std::int64_t{1} << 45;

sfc::Key key_at(std::int64_t lon, std::int64_t lat) {
    const auto degrees = [](std::int64_t steps) {
        return static_cast<double>(steps) / kStepsPerDegree;
    };
    return sfc::encode({degrees(lon), degrees(lat)}).key();
}

// The first longitude east of `lon` that lies in another leaf, which is within a degree.
std::int64_t next_border(std::int64_t lon, std::int64_t lat) {
    const sfc::Key start = key_at(lon, lat);
    for (std::int64_t step = kStepsPerDegree; step > 0; step /= 2) {
        if (key_at(lon + step, lat) == start) lon += step;
    }
    return lon + 1;
}

}  // namespace

int main() {
    std::uint64_t digest = 0;
    const auto add = [&digest](std::uint64_t word) {
        digest = (digest ^ word) * 0x9E3779B97F4A7C15;
        digest ^= digest >> 32;
    };
    for (std::int64_t lon = -180; lon <= 360; ++lon) {
        for (std::int64_t lat = -90; lat <= 90; ++lat) {
            add(key_at(lon * kStepsPerDegree, lat * kStepsPerDegree));
        }
    }
    std::mt19937_64 random(1);
    const auto angle_within = [&random](std::int64_t degrees) {
        const std::int64_t most = degrees * kStepsPerDegree;
        return static_cast<std::int64_t>(random() % (2 * most)) - most;
    };
    for (int i = 0; i < 10'000; ++i) {
        const std::int64_t lat = angle_within(90);
        const std::int64_t border = next_border(angle_within(180), lat);
        add(border);
        add(key_at(border, lat));
    }
    std::printf("%016" PRIx64 "\n", digest);
}
