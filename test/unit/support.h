// Seeded random inputs and assertions shared by the unit tests.
#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <string>
#include <vector>

#include "core/cell/cell_text.h"
#include "core/cell/format/encode.h"
#include "core/support/error.h"

namespace sfc {

inline void PrintTo(Cell cell, std::ostream* out) { *out << format_cell(cell); }

class Random {
  public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}

    std::uint64_t below(std::uint64_t limit) { return engine_() % limit; }
    int level() { return static_cast<int>(below(kLeafLevel + 1)); }
    double between(double low, double high) {
        return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11), -53);
    }
    double log_between(double low, double high) {
        return std::exp(between(std::log(low), std::log(high)));
    }

    LonLat position() {
        return {between(-180, 180), std::asin(between(-1, 1)) / kRadiansPerDegree};
    }

    // Often a pole, a cube corner, or on the antimeridian or another border between domains.
    LonLat awkward_position() {
        const double kLatitudes[] = {-90, -45, -35.264389682754654, 0, 35.264389682754654, 45, 90};
        LonLat p = position();
        if (below(2) == 0) p.lon = 45.0 * static_cast<double>(below(9)) - 180;
        if (below(2) == 0) p.lat = kLatitudes[below(7)];
        return p;
    }

    // Within about `radians` of `center`.
    LonLat near(LonLat center, double radians) {
        return to_lon_lat(to_vector(center) + to_vector(position()) * between(0, radians));
    }

    Cell cell(int level) { return Cell::at(level, below(std::uint64_t{kRootCount} << level)); }

  private:
    std::mt19937_64 engine_;
};

inline std::vector<Cell> all_cells(int level) {
    std::vector<Cell> cells;
    for (std::uint64_t i = 0; i < std::uint64_t{kRootCount} << level; ++i) {
        cells.push_back(Cell::at(level, i));
    }
    return cells;
}

// The message, detail and hint of the Error that work() throws, joined by spaces.
template <typename Work>
std::string error_of(Work work) {
    try {
        work();
    } catch (const Error& error) {
        return error.what() + (" " + error.detail()) + " " + error.hint();
    }
    return "no error";
}

#define EXPECT_ERROR(expression, words)                \
    EXPECT_PRED_FORMAT2(::testing::IsSubstring, words, \
                        ::sfc::error_of([&] { static_cast<void>(expression); }))

}  // namespace sfc
