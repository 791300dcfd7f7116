// Times a planar key in the core, from coordinates to bigint, at each curve's deepest level.
//
//   flags="-std=c++17 -O2 -ffp-contract=off -fno-math-errno -fno-tree-slp-vectorize -Isrc"
//   mkdir -p build
//   g++ $flags -o build/curve_keys bench/curve_keys.cpp src/orderings/*.cpp src/core/*.cpp
//   build/curve_keys
#include <algorithm>
#include <chrono>
#include <cinttypes>
#include <cmath>
#include <cstdio>
#include <random>
#include <vector>

#include "orderings/curves/plane.h"

using namespace sfc::orderings;

int main() {
    constexpr int kPointCount = 1 << 20;
    constexpr int kPasses = 7;
    constexpr Rectangle kBounds = {{0, 700000}, {0, 1300000}};

    std::mt19937_64 engine(1);
    std::uniform_real_distribution<double> x(kBounds.x.low, kBounds.x.high);
    std::uniform_real_distribution<double> y(kBounds.y.low, kBounds.y.high);
    std::vector<Xy> points(kPointCount);
    for (Xy& point : points) point = {x(engine), y(engine)};

    std::printf("Best of %d passes over %d random points\n", kPasses, kPointCount);
    for (const char* name :
         {"hilbert", "morton", "sierpinski", "moore", "gray", "row", "row_prime", "peano"}) {
        const Curve& curve = find_curve(name);
        const Plane plane(curve, kBounds, curve.max_level);
        double best = INFINITY;
        std::uint64_t checksum = 0;
        for (int pass = 0; pass < kPasses; ++pass) {
            const auto start = std::chrono::steady_clock::now();
            for (const Xy point : points) checksum += plane.encode(point);
            const std::chrono::duration<double, std::nano> elapsed =
                std::chrono::steady_clock::now() - start;
            best = std::min(best, elapsed.count() / kPointCount);
        }
        std::printf("%-10s %6.1f ns a key   checksum %016" PRIx64 "\n", name, best, checksum);
    }
}
