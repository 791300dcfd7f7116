// Prints digests of many cells and of many sfc_keys in either format, and of the exact places where
// they change, so that a difference in the last bit of any step shows. Its own arithmetic is exact.
#include <cinttypes>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <random>

#include "core/cell/format/encode.h"
#include "core/key/format/globe_key.h"
#include "core/key/format/plane_key.h"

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

struct Digest {
    std::uint64_t value = 0;

    void operator()(std::uint64_t word) {
        value = (value ^ word) * 0x9E3779B97F4A7C15;
        value ^= value >> 32;
    }
};

// From -1 to 1, times 2 to the power of `exponent`.
double number(std::mt19937_64& random, int exponent) {
    return std::ldexp(static_cast<double>(static_cast<std::int32_t>(random())), exponent - 31);
}

std::uint64_t digest_of_cells() {
    Digest add;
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
    return add.value;
}

std::uint64_t digest_of_fine_keys() {
    Digest add;
    std::mt19937_64 random(3);
    for (int i = 0; i < 30'000; ++i) {
        const int exponent = i % 37 - 4;
        const sfc::Vec2 p = {number(random, exponent), number(random, exponent - i % 3)};
        const sfc::Vec2 q = {p.x + number(random, exponent - i % 29),
                             p.y + number(random, exponent - i % 31)};
        add(sfc::fine_plane_key(sfc::Rect::at(p).joined(sfc::Rect::at(q))));

        const sfc::LonLat from = {number(random, 7), number(random, 6)};
        const sfc::LonLat to = {from.lon + number(random, 4 - i % 29),
                                from.lat + number(random, 4 - i % 31)};
        add(sfc::fine_globe_key(
            sfc::SpaceBox().joined(sfc::to_vector(from)).joined(sfc::to_vector(to))));
    }
    return add.value;
}

std::uint64_t digest_of_keys() {
    Digest add;
    std::mt19937_64 random(2);
    const auto next = [&random](int exponent) { return number(random, exponent); };
    for (int i = 0; i < 30'000; ++i) {
        const int exponent = i % 280 - 140;
        const sfc::Vec2 p = {next(exponent), next(exponent - i % 3)};
        const sfc::Vec2 q = {p.x + next(exponent - i % 29), p.y + next(exponent - i % 31)};
        add(sfc::plane_key(p));
        add(sfc::plane_key(sfc::Rect::at(p).joined(sfc::Rect::at(q))));

        const sfc::Vec3 v = sfc::to_vector({next(7), next(6)});
        add(sfc::globe_key(sfc::SpaceBox().joined(v).grown(std::abs(next(-i % 29)))));
    }
    return add.value;
}

}  // namespace

int main() {
    std::printf("%016" PRIx64 "-%016" PRIx64 "-%016" PRIx64 "\n", digest_of_cells(),
                digest_of_keys(), digest_of_fine_keys());
}
