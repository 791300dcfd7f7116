#include "orderings/grids/icosahedron.h"

#include <algorithm>
#include <cstdlib>

#include "core/sphere/sphere.h"
#include "orderings/rules.h"

namespace sfc::orderings {
namespace {

constexpr double kRingLatitude = 26.565051177077989;  // atan(1/2)
constexpr int kRing = 5;
constexpr int kNorthPole = 2 * kRing;
constexpr int kSouthPole = kNorthPole + 1;

std::vector<std::array<int, 3>> face_corners() {
    constexpr int kFaceCount = 4 * kRing;
    std::vector<std::array<int, 3>> faces(kFaceCount);
    for (int i = 0; i < kRing; ++i) {
        const int next = (i + 1) % kRing;
        faces[i] = {kNorthPole, i, next};
        faces[kRing + i] = {kRing + i, i, next};
        faces[2 * kRing + i] = {next, kRing + i, kRing + next};
        faces[3 * kRing + i] = {kSouthPole, kRing + i, kRing + next};
    }
    return faces;
}

// One triangle on the lattice and on the sphere, cut by Dutton's rule: child 0 is the middle one,
// child k + 1 keeps corner k, and the midpoint opposite a corner takes that corner's place.
struct Facet {
    Shape shape;
    std::array<Vec3, 3> corners;

    std::array<Vec3, 3> midpoints() const {
        return {normalized(corners[1] + corners[2]), normalized(corners[0] + corners[2]),
                normalized(corners[0] + corners[1])};
    }

    Facet child(int digit, std::array<Vec3, 3> midpoints) const {
        if (digit > 0) midpoints[digit - 1] = corners[digit - 1];
        return {kDutton.child(shape, digit), midpoints};
    }

    Facet child_holding(const Vec3& p) const {
        const std::array<Vec3, 3> middle = midpoints();
        for (int k = 0; k < 3; ++k) {
            const Vec3& from = middle[(k + 1) % 3];
            const Vec3 normal = plane_normal(from, middle[(k + 2) % 3]);
            if (dot(normal, p - from) * dot(normal, corners[k] - from) > 0) {
                return child(k + 1, middle);
            }
        }
        return child(0, middle);
    }
};

class Icosahedron final : public Mesh {
  public:
    Icosahedron() : Mesh(face_corners()) {
        for (int i = 0; i < kRing; ++i) {
            corners_[i] = to_vector({72.0 * i, kRingLatitude});
            corners_[kRing + i] = to_vector({72.0 * i + 36, -kRingLatitude});
        }
        corners_[kNorthPole] = {0, 0, 1};
        corners_[kSouthPole] = {0, 0, -1};
    }

    Spot locate(LonLat position, int level) const override {
        const Vec3 p = to_vector(position);
        int nearest = 0;
        double best = 0;
        for (int face = 0; face < static_cast<int>(faces().size()); ++face) {
            const auto [a, b, c] = faces()[face];
            const double closeness = dot(p, corners_[a] + corners_[b] + corners_[c]);
            if (closeness <= best) continue;
            best = closeness;
            nearest = face;
        }
        Facet facet = root(nearest);
        for (int step = 0; step < level; ++step) facet = facet.child_holding(p);
        return {nearest, center_of(facet.shape)};
    }

    LonLat position(const Spot& spot, int level) const override {
        const Facet facet = facet_at(spot, level);
        Vec3 sum{};
        for (int k = 0; k < 3; ++k) {
            // A corner's weight falls from the triangle's size to 0 at the opposite side.
            std::int64_t distance = 0;
            for (int axis = 0; axis < 3; ++axis) {
                distance =
                    std::max(distance, std::abs(spot.weights[axis] - facet.shape.corners[k][axis]));
            }
            sum = sum + facet.corners[k] * static_cast<double>((kMeshSide >> level) - distance);
        }
        return to_lon_lat(sum);
    }

    double area(const Spot& center, int level) const override {
        const auto [a, b, c] = facet_at(center, level).corners;
        return sfc::area({a, b, c});
    }

  private:
    Facet root(int face) const {
        const auto [a, b, c] = faces()[face];
        return {kFace, {corners_[a], corners_[b], corners_[c]}};
    }

    Facet facet_at(const Spot& spot, int level) const {
        Facet facet = root(spot.face);
        for (int step = 0; step < level; ++step) {
            const auto digit = static_cast<int>(kDutton.locate(facet.shape, spot.weights, 1));
            facet = facet.child(digit, facet.midpoints());
        }
        return facet;
    }

    std::array<Vec3, kSouthPole + 1> corners_{};
};

}  // namespace

const Mesh& icosahedron() {
    static const Icosahedron mesh;
    return mesh;
}

}  // namespace sfc::orderings
