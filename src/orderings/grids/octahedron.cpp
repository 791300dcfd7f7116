#include "orderings/grids/octahedron.h"

#include <algorithm>
#include <cmath>

namespace sfc::orderings {
namespace {

constexpr double kQuarterTurn = kPi / 2;

// Gauss-Legendre nodes and weights on [-1, 1], without their mirror images.
constexpr std::array<std::array<double, 2>, 4> kQuadrature = {{
    {0.1834346424956498, 0.3626837833783620},
    {0.5255324099163290, 0.3137066458778873},
    {0.7966664774136267, 0.2223810344533745},
    {0.9602898564975363, 0.1012285362903763},
}};

double fraction(std::int64_t weight) { return static_cast<double>(weight) / kMeshSide; }

// `along` is the share of the way from the octant's west side to its east side.
LonLat position_in(int octant, double pole, double along) {
    const double lon = pole < 1 ? 90 * (octant % kNorthernOctants + along) : 0;
    const double lat = octant < kNorthernOctants ? 90 * pole : 0 - 90 * pole;
    return {lon > 180 ? lon - 360 : lon, lat};
}

class Octahedron final : public Mesh {
  public:
    // Corners 0 to 3 are on the equator, and 4 and 5 are the poles.
    Octahedron()
        : Mesh({{4, 0, 1},
                {4, 1, 2},
                {4, 2, 3},
                {4, 3, 0},
                {5, 0, 1},
                {5, 1, 2},
                {5, 2, 3},
                {5, 3, 0}}) {}

    Spot locate(LonLat position, int /*level*/) const override {
        constexpr std::int64_t kRows = std::int64_t{1} << kMeshMaxLevel;
        const OctantPoint point = project(position);
        const double up = point.pole * kRows;
        const double across = point.east * kRows;
        const std::int64_t row = std::min(static_cast<std::int64_t>(up), kRows - 1);
        const std::int64_t last_column = kRows - 1 - row;
        const std::int64_t column = std::min(static_cast<std::int64_t>(across), last_column);
        const double beyond =
            (up - static_cast<double>(row)) + (across - static_cast<double>(column));
        const std::int64_t inset = column < last_column && beyond >= 1 ? 4 : 2;
        const std::int64_t pole = 6 * row + inset;
        const std::int64_t east = 6 * column + inset;
        return {point.octant, {pole, kMeshSide - pole - east, east}};
    }

    LonLat position(const Spot& spot, int /*level*/) const override {
        const auto [pole, west, east] = spot.weights;
        const auto width = static_cast<double>(std::max<std::int64_t>(west + east, 1));
        return position_in(spot.face, fraction(pole), static_cast<double>(east) / width);
    }

    // The projection scales area by the sinc of the colatitude. That is smooth, so eight slices of
    // the triangle give its integral to full precision.
    double area(const Spot& center, int level) const override {
        const std::int64_t size = kMeshSide >> level;
        const std::int64_t above_row = center.weights[0] % size;
        const double to_pole = fraction(kMeshSide - (center.weights[0] - above_row));
        const bool points_to_pole = above_row < size / 2;
        const double height = fraction(size);
        double sum = 0;
        for (const auto [node, weight] : kQuadrature) {
            for (const double t : {(1 - node) / 2, (1 + node) / 2}) {
                const double colatitude = kQuarterTurn * (to_pole - t * height);
                sum +=
                    weight / 2 * (points_to_pole ? 1 - t : t) * std::sin(colatitude) / colatitude;
            }
        }
        return kQuarterTurn * kQuarterTurn * kQuarterTurn * height * height * sum;
    }
};

}  // namespace

OctantPoint project(LonLat position) {
    const double pole = std::abs(position.lat) / 90;
    double lon = position.lon >= 180 ? position.lon - 360 : position.lon;
    if (pole == 1) lon = 0;
    int quadrant = 1;
    while (lon < 90 * quadrant) --quadrant;
    const int octant = (quadrant + 4) % 4 + (position.lat < 0 ? kNorthernOctants : 0);
    return {octant, pole, (lon - 90 * quadrant) / 90 * (1 - pole)};
}

LonLat unproject(const OctantPoint& point) {
    const double along = point.pole < 1 ? point.east / (1 - point.pole) : 0;
    return position_in(point.octant, point.pole, std::clamp(along, 0.0, 1.0));
}

const Mesh& octahedron() {
    static const Octahedron mesh;
    return mesh;
}

}  // namespace sfc::orderings
