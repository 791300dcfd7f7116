// Places in the order of their cells, as a travelling-salesman tour. Prints the figures of
// docs/papers.md. The places are from GeoNames (CC BY 4.0), in Debian's libtimezonemap-data.
#include <algorithm>
#include <cstdio>
#include <fstream>
#include <sstream>

#include "orderings/support.h"

namespace sfc {
namespace {

constexpr const char* kCities = "/usr/share/libtimezonemap/ui/cities15000.txt";

std::vector<Vec3> places_by_cell(const std::string& country) {
    std::vector<LonLat> places;
    std::ifstream file(kCities);
    for (std::string line; std::getline(file, line);) {
        std::istringstream text(line);
        std::array<std::string, 9> fields;
        for (std::string& field : fields) std::getline(text, field, '\t');
        if (fields[8] == country) places.push_back({std::stod(fields[5]), std::stod(fields[4])});
    }
    std::stable_sort(places.begin(), places.end(),
                     [](LonLat a, LonLat b) { return encode(a) < encode(b); });
    std::vector<Vec3> tour(places.size());
    std::transform(places.begin(), places.end(), tour.begin(), to_vector);
    return tour;
}

double kilometres(const Vec3& a, const Vec3& b) {
    return 2 * std::asin(length(a - b) / 2) * kEarthRadius / 1000;
}

double length_of(const std::vector<Vec3>& tour) {
    double sum = 0;
    for (std::size_t i = 0; i < tour.size(); ++i)
        sum += kilometres(tour[i], tour[(i + 1) % tour.size()]);
    return sum;
}

// Reverses stretches of the tour until no reversal shortens it.
std::vector<Vec3> two_opt(std::vector<Vec3> tour) {
    for (bool improved = true; improved;) {
        improved = false;
        for (std::size_t i = 1; i < tour.size(); ++i) {
            for (std::size_t j = i + 1; j < tour.size(); ++j) {
                const Vec3& after = tour[(j + 1) % tour.size()];
                const double before = kilometres(tour[i - 1], tour[i]) + kilometres(tour[j], after);
                if (kilometres(tour[i - 1], tour[j]) + kilometres(tour[i], after) < before - 1e-6) {
                    std::reverse(tour.begin() + i, tour.begin() + j + 1);
                    improved = true;
                }
            }
        }
    }
    return tour;
}

TEST(Tour, InCellOrderIsWithinTwoThirdsOfTwoOpt) {
    if (!std::ifstream(kCities)) GTEST_SKIP() << "libtimezonemap-data is not installed";
    for (const char* country : {"FR", "DE", "GB", "JP", "BR", "AU"}) {
        const std::vector<Vec3> tour = places_by_cell(country);
        ASSERT_GT(tour.size(), 100U);
        const double by_cell = length_of(tour);
        const double improved = length_of(two_opt(tour));
        std::printf("%s, %4zu places: %6.0f km by cell, %6.0f km after 2-opt, ratio %.2f\n",
                    country, tour.size(), by_cell, improved, by_cell / improved);
        EXPECT_LT(by_cell / improved, 5.0 / 3) << country;
    }
}

}  // namespace
}  // namespace sfc
