// Abel and Mark's synthetic experiments. Each prints its figures beside the paper's, as they stand
// in docs/papers.md.
#include <algorithm>
#include <cstdio>
#include <list>
#include <tuple>

#include "orderings/support.h"

namespace sfc::orderings {
namespace {

constexpr int kLevel = 8;
constexpr int kSide = 1 << kLevel;

Plane image(const char* curve) {
    return {find_curve(curve), Rectangle{{0, kSide}, {0, kSide}}, kLevel};
}

// Expects `ours` within the share `tolerance` of the paper's figure.
void compare(const std::string& what, double ours, double paper, double tolerance) {
    std::printf("%-44s %7.2f, paper %7.2f\n", what.c_str(), ours, paper);
    EXPECT_NEAR(ours, paper, tolerance * paper) << what;
}

// For what the paper did not try. `recorded` is the figure in the docs.
void record(const std::string& what, double ours, double recorded) {
    std::printf("%-44s %7.2f\n", what.c_str(), ours);
    EXPECT_NEAR(ours, recorded, 0.0051) << what;
}

// Columns or rows, with both ends.
struct Lines {
    int first;
    int last;

    int count() const { return last - first + 1; }
    Interval inside() const { return {first + 1e-6, last + 1 - 1e-6}; }
    int bits_that_differ() const { return first == last ? 0 : 32 - __builtin_clz(first ^ last); }

    // At the most major boundary between quadrants.
    std::array<Lines, 2> split() const {
        const int middle = last >> (bits_that_differ() - 1) << (bits_that_differ() - 1);
        return {{{first, middle - 1}, {middle, last}}};
    }
};

// The mean of measure(columns, rows) over all rectangles with sides of 2 to 11, each placed 100
// times.
template <typename Measure>
double mean_over_rectangles(Measure measure) {
    Random random(1990);
    const auto place = [&](int count) {
        const auto first = static_cast<int>(random.below(kSide - count + 1));
        return Lines{first, first + count - 1};
    };
    double sum = 0;
    for (int i = 0; i < 10000; ++i) {
        const Lines columns = place(2 + i % 10);
        sum += measure(columns, place(2 + i / 10 % 10));
    }
    return sum / 10000;
}

// Keys fetched, over keys wanted.
template <typename Fetched>
double oversearch(Fetched fetched) {
    return mean_over_rectangles(fetched) /
           mean_over_rectangles([](Lines x, Lines y) { return x.count() * y.count(); });
}

template <typename Fetched>
double oversearch_in_parts(Fetched fetched) {
    return oversearch([&](Lines x, Lines y) {
        double sum = 0;
        for (const Lines columns : x.split()) {
            for (const Lines rows : y.split()) sum += fetched(columns, rows);
        }
        return sum;
    });
}

double runs(const char* curve) {
    const Plane plane = image(curve);
    return mean_over_rectangles([&](Lines x, Lines y) {
        return plane.ranges({x.inside(), y.inside()}, INT32_MAX).size();
    });
}

TEST(AbelAndMark, Table1Runs) {
    compare("runs, morton", runs("morton"), 11.01, 0.01);
    compare("runs, hilbert", runs("hilbert"), 6.47, 0.01);
    compare("runs, gray", runs("gray"), 10.70, 0.01);
    compare("runs, row", runs("row"), 6.49, 0.01);
    compare("runs, row_prime", runs("row_prime"), 6.46, 0.01);
    record("runs, sierpinski", runs("sierpinski"), 8.63);
}

// The pages read, in order, when each cell is a page and is read before its neighbours to the
// west, south, north and east.
std::vector<std::int64_t> page_reads(const Plane& plane) {
    const std::vector<Xy> centers = plane.path();
    std::vector<std::int64_t> reads;
    for (std::int64_t key = 0; key < static_cast<std::int64_t>(centers.size()); ++key) {
        std::vector<std::int64_t> neighbors = plane.neighbors(key);
        std::sort(neighbors.begin(), neighbors.end(), [&](std::int64_t a, std::int64_t b) {
            return std::pair(centers[a].x, centers[a].y) < std::pair(centers[b].x, centers[b].y);
        });
        reads.push_back(key);
        reads.insert(reads.end(), neighbors.begin(), neighbors.end());
    }
    return reads;
}

int page_faults(const std::vector<std::int64_t>& reads, std::size_t cache_size) {
    std::list<std::int64_t> cache;  // the most recently read first
    int faults = 0;
    for (const std::int64_t page : reads) {
        const auto held = std::find(cache.begin(), cache.end(), page);
        if (held == cache.end()) {
            ++faults;
        } else {
            cache.erase(held);
        }
        cache.push_front(page);
        if (cache.size() > cache_size) cache.pop_back();
    }
    return faults;
}

// By cache size, then by image size.
using PageTable = std::array<std::array<double, 6>, 5>;

void compare_pages(const char* name, const PageTable& expected, double tolerance) {
    constexpr std::array<std::size_t, 5> kCacheSizes = {5, 9, 18, 27, 36};
    const Curve& curve = find_curve(name);
    PageTable ours{};
    for (int column = 0; column < 6; ++column) {
        const int level = column + 2;
        const std::vector<std::int64_t> reads = page_reads(
            curve.has_triangles ? Plane(curve, Outline{3, {{{0, 0}, {0, 1}, {1, 1}}}}, level)
                                : Plane(curve, Rectangle{{0, 1}, {0, 1}}, level));
        for (int row = 0; row < 5; ++row) {
            ours[row][column] = std::ldexp(page_faults(reads, kCacheSizes[row]), -2 * level);
        }
    }
    for (int row = 0; row < 5; ++row) {
        std::printf("pages, %-10s cache %2zu:", name, kCacheSizes[row]);
        for (int column = 0; column < 6; ++column) {
            std::printf("  %.2f (%.2f)", ours[row][column], expected[row][column]);
            EXPECT_NEAR(ours[row][column], expected[row][column], tolerance) << name;
        }
        std::printf("\n");
    }
}

TEST(AbelAndMark, Table4PageAccesses) {
    compare_pages("morton",
                  {{{2.31, 2.89, 3.22, 3.35, 3.42, 3.46},
                    {1.50, 2.14, 2.51, 2.70, 2.79, 2.83},
                    {1.00, 1.36, 1.70, 1.86, 1.93, 1.97},
                    {1.00, 1.06, 1.51, 1.65, 1.73, 1.77},
                    {1.00, 1.00, 1.28, 1.46, 1.57, 1.63}}},
                  0.35);
    compare_pages("hilbert",
                  {{{2.25, 3.05, 3.51, 3.74, 3.88, 3.93},
                    {1.25, 1.92, 2.31, 2.52, 2.64, 2.69},
                    {1.00, 1.47, 1.68, 1.82, 1.89, 1.92},
                    {1.00, 1.13, 1.40, 1.56, 1.64, 1.69},
                    {1.00, 1.13, 1.29, 1.39, 1.45, 1.48}}},
                  0.35);
    compare_pages("gray",
                  {{{2.75, 3.44, 3.74, 3.88, 3.94, 3.97},
                    {1.75, 2.41, 2.82, 3.00, 3.10, 3.14},
                    {1.00, 1.69, 1.98, 2.12, 2.19, 2.22},
                    {1.00, 1.38, 1.65, 1.82, 1.91, 1.95},
                    {1.00, 1.13, 1.48, 1.64, 1.72, 1.76}}},
                  0.35);
    compare_pages("row",
                  {{{2.50, 2.75, 2.88, 2.94, 2.97, 2.98},
                    {1.94, 2.75, 2.88, 2.94, 2.97, 2.98},
                    {1.00, 2.56, 2.88, 2.94, 2.97, 2.98},
                    {1.00, 1.00, 2.88, 2.94, 2.97, 2.98},
                    {1.00, 1.00, 2.80, 2.94, 2.97, 2.98}}},
                  0.01);
    compare_pages("row_prime",
                  {{{2.19, 2.83, 3.16, 3.30, 3.41, 3.46},
                    {1.44, 2.17, 2.57, 2.78, 2.89, 2.95},
                    {1.00, 1.67, 2.32, 2.66, 2.83, 2.91},
                    {1.00, 1.16, 2.02, 2.50, 2.75, 2.88},
                    {1.00, 1.00, 1.77, 2.38, 2.69, 2.84}}},
                  0.03);
    // Not in the paper: these are the figures in the docs.
    compare_pages("sierpinski",
                  {{{1.25, 1.62, 1.88, 2.02, 2.09, 2.13},
                    {1.00, 1.31, 1.48, 1.57, 1.62, 1.64},
                    {1.00, 1.14, 1.29, 1.39, 1.44, 1.47},
                    {1.00, 1.06, 1.17, 1.25, 1.29, 1.31},
                    {1.00, 1.03, 1.13, 1.22, 1.27, 1.30}}},
                  0.01);
}

// What `max_ranges` ranges fetch of a rectangle, in squares.
auto fetched_by_ranges(const char* curve, int max_ranges) {
    const double keys_per_square = find_curve(curve).has_triangles ? 2 : 1;
    return [=, plane = image(curve)](Lines x, Lines y) {
        double keys = 0;
        for (const KeyRange range : plane.ranges({x.inside(), y.inside()}, max_ranges)) {
            keys += range.last - range.first + 1;
        }
        return keys / keys_per_square;
    };
}

TEST(AbelAndMark, Table5Oversearch) {
    const auto quadrant = [](Lines x, Lines y) {
        return 1 << (2 * std::max(x.bits_that_differ(), y.bits_that_differ()));
    };
    compare("one quadrant", oversearch(quadrant), 128.05, 0.1);
    compare("four quadrants", oversearch_in_parts(quadrant), 2.97, 0.35);

    const auto one = [](const char* curve) { return oversearch(fetched_by_ranges(curve, 1)); };
    compare("one range, morton", one("morton"), 35.38, 0.1);
    compare("one range, hilbert", one("hilbert"), 42.49, 0.1);
    compare("one range, gray", one("gray"), 51.78, 0.1);
    record("one range, sierpinski", one("sierpinski"), 66.12);

    const auto split = [](const char* curve) {
        return oversearch_in_parts(fetched_by_ranges(curve, 1));
    };
    compare("four parts, morton", split("morton"), 1.79, 0.15);
    compare("four parts, hilbert", split("hilbert"), 1.83, 0.15);
    compare("four parts, gray", split("gray"), 1.99, 0.15);

    const auto best = [](const char* curve) { return oversearch(fetched_by_ranges(curve, 4)); };
    record("best four ranges, morton", best("morton"), 1.59);
    record("best four ranges, hilbert", best("hilbert"), 1.27);
    record("best four ranges, gray", best("gray"), 1.81);
    record("best four ranges, sierpinski", best("sierpinski"), 1.38);
}

// Means over the queries.
struct Search {
    double examined;
    double to_candidate;
    double to_nearest;
    double ratio;
};

// The two points whose keys are next above and below the query's are examined for a radius, and
// then all points in the cells under a square of that radius. There are four databases, with 1,024
// queries each.
Search search_nearest(const char* curve, int point_count) {
    constexpr int kDatabases = 4;
    constexpr double kQueries = kDatabases * 1024;
    using Row = std::pair<Key, Xy>;
    const Plane plane = image(curve);
    Random random(point_count);
    const auto random_row = [&] {
        const Xy point = {random.between(0, kSide), random.between(0, kSide)};
        return Row{plane.encode(point), point};
    };
    Search mean{};
    for (int database = 0; database < kDatabases; ++database) {
        std::vector<Row> rows(point_count);
        std::generate(rows.begin(), rows.end(), random_row);
        const auto by_key = [](const Row& a, const Row& b) { return a.first < b.first; };
        std::stable_sort(rows.begin(), rows.end(), by_key);
        const auto seek = [&](Key key) {
            return std::lower_bound(rows.begin(), rows.end(), Row{key, {}}, by_key);
        };
        for (int i = 0; i < 1024; ++i) {
            const Row query = random_row();
            const Xy p = query.second;
            const auto distance = [&](const Row& row) {
                return std::hypot(row.second.x - p.x, row.second.y - p.y);
            };
            const auto below = seek(query.first);
            const auto above = seek(query.first + 1);
            const double radius = std::min(above == rows.end() ? INFINITY : distance(*above),
                                           below == rows.begin() ? INFINITY : distance(below[-1]));
            const Rectangle window = {{p.x - radius, p.x + radius}, {p.y - radius, p.y + radius}};
            mean.examined += 2 / kQueries;
            double nearest = INFINITY;
            for (const KeyRange range : plane.ranges(window, INT32_MAX)) {
                std::for_each(seek(range.first), seek(range.last + 1), [&](const Row& row) {
                    mean.examined += 1 / kQueries;
                    nearest = std::min(nearest, distance(row));
                });
            }
            mean.to_candidate += radius / kQueries;
            mean.to_nearest += nearest / kQueries;
            mean.ratio += radius / nearest / kQueries;
        }
    }
    return mean;
}

void compare_search(const char* curve, int point_count, const Search& paper) {
    const Search ours = search_nearest(curve, point_count);
    const std::string what = std::to_string(point_count) + " points, " + curve;
    compare(what + ", examined", ours.examined, paper.examined, 0.2);
    compare(what + ", to candidate", ours.to_candidate, paper.to_candidate, 0.15);
    compare(what + ", to nearest", ours.to_nearest, paper.to_nearest, 0.05);
    compare(what + ", ratio", ours.ratio, paper.ratio, 0.4);
}

TEST(AbelAndMark, Table6NearestNeighbor) {
    compare_search("morton", 256, {4.17, 10.58, 7.99, 1.43});
    compare_search("hilbert", 256, {3.88, 10.21, 8.05, 1.33});
    compare_search("morton", 1024, {5.22, 5.50, 4.15, 1.40});
    compare_search("hilbert", 1024, {4.52, 5.13, 4.15, 1.29});
    compare_search("morton", 4096, {5.80, 2.85, 2.03, 1.60});
    compare_search("hilbert", 4096, {4.91, 2.57, 2.03, 1.40});
    compare_search("morton", 16384, {7.46, 1.51, 1.01, 1.79});
    compare_search("hilbert", 16384, {6.24, 1.37, 1.01, 1.56});
    for (const auto& [count, examined, to_candidate] : {std::tuple(256, 4.30, 10.19),
                                                        {1024, 4.59, 5.11},
                                                        {4096, 4.93, 2.58},
                                                        {16384, 6.05, 1.40}}) {
        const Search ours = search_nearest("sierpinski", count);
        const std::string what = std::to_string(count) + " points, sierpinski";
        record(what + ", examined", ours.examined, examined);
        record(what + ", to candidate", ours.to_candidate, to_candidate);
    }
}

}  // namespace
}  // namespace sfc::orderings
