// A polyhedron whose faces are cut into four triangles again and again, and its place on the globe.
#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/sphere/position.h"
#include "orderings/labeling.h"

namespace sfc::orderings {

inline constexpr int kMeshMaxLevel = 30;

// What a spot's weights add up to. The centres of the deepest triangles and of their sides are
// lattice points.
inline constexpr std::int64_t kMeshSide = std::int64_t{6} << kMeshMaxLevel;

// A face's corners: its apex, then the west and the east end of its level side.
inline constexpr Lattice kApex = {kMeshSide, 0, 0};
inline constexpr Lattice kWest = {0, kMeshSide, 0};
inline constexpr Lattice kEast = {0, 0, kMeshSide};
inline constexpr Shape kFace = {3, {{kApex, kWest, kEast}}};

// A point of the polyhedron. A triangle is named by its centre and its level.
struct Spot {
    int face;
    Lattice weights;
};

class Mesh {
  public:
    // Each face as the numbers of its three corners.
    explicit Mesh(std::vector<std::array<int, 3>> faces) : faces_(std::move(faces)) {}
    Mesh(const Mesh&) = delete;
    Mesh& operator=(const Mesh&) = delete;
    virtual ~Mesh() = default;

    // The centre of the triangle of `level` that holds a valid position, or of one within it.
    virtual Spot locate(LonLat position, int level) const = 0;

    // Where a vertex or a centre of `level` lies.
    virtual LonLat position(const Spot& spot, int level) const = 0;

    // In steradians.
    virtual double area(const Spot& center, int level) const = 0;

    // The triangles of `level` that meet at one of its vertices, on every face.
    std::vector<Spot> triangles_at(const Spot& vertex, int level) const;

  protected:
    const std::vector<std::array<int, 3>>& faces() const { return faces_; }

  private:
    std::vector<std::array<int, 3>> faces_;
};

}  // namespace sfc::orderings
