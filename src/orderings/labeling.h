// Bartholdi and Goldsman's vertex labeling: an ordering is a table that gives the corners of
// each child of a cell from the cell's own. Corners are lattice points, so nothing is rounded.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace sfc::orderings {

// x, y and z in a box, with z = 0 in the plane; or three barycentric weights in a triangle.
using Lattice = std::array<std::int64_t, 3>;

inline constexpr int kMaxCorners = 8;
inline constexpr int kMaxChildren = 9;

// A triangle, rectangle or cube, with its corners in the order a, b, c, ...
struct Shape {
    int size;
    std::array<Lattice, kMaxCorners> corners;

    const Lattice* begin() const { return corners.data(); }
    const Lattice* end() const { return corners.data() + size; }
};

// Both ends are included.
struct Extent {
    Lattice low;
    Lattice high;

    bool contains(const Lattice& point) const;
};

// In barycentric weights, a triangle whose sides are parallel to its face's holds just the points
// of its extent, as a rectangle or cube does.
Extent extent_of(const Shape& shape);

Lattice corner_sum(const Shape& shape);

// Rounded down.
Lattice center_of(const Shape& shape);

class Rule {
  public:
    // Commas part the children, in curve order, and spaces their corners. A corner is the mean of
    // the parent's corners that it names: "ab" is halfway from a to b, "aab" a third of the way.
    constexpr explicit Rule(std::string_view table) {
        int corner = 0;
        for (std::size_t i = 0; i < table.size(); ++i) {
            if (table[i] == ',') {
                ++child_count_;
                corner = 0;
            } else if (table[i] != ' ') {
                Mean& mean = means_[child_count_ - 1][corner];
                mean.of[mean.count++] = static_cast<std::uint8_t>(table[i] - 'a');
                corner_count_ = corner + 1;
            } else if (table[i - 1] != ',') {
                ++corner;
            }
        }
    }

    constexpr int child_count() const { return child_count_; }
    Shape child(const Shape& parent, int digit) const;

    // The `level` digits of the first descendant whose extent holds `point`.
    std::uint64_t locate(Shape shape, const Lattice& point, int level) const;

  private:
    struct Mean {
        std::uint8_t count = 0;
        std::array<std::uint8_t, 3> of{};
    };

    std::array<std::array<Mean, kMaxCorners>, kMaxChildren> means_{};
    int child_count_ = 1;
    int corner_count_ = 0;
};

// A shape and the rules that cut it, one after another, into cells. A cell's key is its place
// among them, from 0.
class Subdivision {
  public:
    explicit Subdivision(const Shape& root) : root_(root) {}

    Subdivision& cut(const Rule& rule, int times = 1);

    const Shape& root() const { return root_; }
    int depth() const { return depth_; }
    const Rule& rule(int step) const { return *rules_[step]; }

    // The cells in a shape that has been cut `step` times.
    std::uint64_t cell_count(int step = 0) const;

    Shape cell(std::uint64_t key) const;

    // Calls visit(shape) for every cell, in order.
    template <typename Visit>
    void walk(Visit visit) const {
        walk(root_, 0, visit);
    }

  private:
    template <typename Visit>
    void walk(const Shape& shape, int step, Visit& visit) const {
        if (step == depth_) return visit(shape);
        for (int digit = 0; digit < rule(step).child_count(); ++digit) {
            walk(rule(step).child(shape, digit), step + 1, visit);
        }
    }

    static constexpr int kMaxDepth = 63;

    Shape root_;
    std::array<const Rule*, kMaxDepth> rules_{};
    int depth_ = 0;
};

}  // namespace sfc::orderings
