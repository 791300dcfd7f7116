#include "orderings/grids/stats.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "core/cell/domain.h"
#include "core/support/error.h"
#include "core/support/interrupt.h"
#include "orderings/grids/mesh_grids.h"
#include "orderings/grids/sierpinski_grid.h"
#include "orderings/rules.h"

namespace sfc::orderings {
namespace {

int shared_corners(const Shape& a, const Shape& b) {
    int count = 0;
    for (const Lattice& corner : a)
        count += static_cast<int>(std::count(b.begin(), b.end(), corner));
    return count;
}

// Is handed the cells in order. Their corners are weights on the corners of the base triangle, and
// add up to kMeshSide.
class Tally {
  public:
    // `across` and `up` are the places of the first and last corner, when the second is at 0.
    Tally(int level, Vec3 across, Vec3 up)
        : across_(across),
          up_(up),
          unit_(kMeshSide >> level),
          width_((std::size_t{2} << level) + 1),
          rank_at_side_(width_ * width_, -1) {}

    void add(const Shape& cell, std::uint64_t stroke) {
        check_interrupt(rank_);
        const int shared = rank_ == 0 ? 0 : shared_corners(stroke_.back(), cell);
        if (rank_ > 0) ++pairs_by_shared_[shared];
        if (rank_ > 0 && stroke != stroke_number_) {
            end_stroke();
            follows_jump_ = shared == 0;
        }
        stroke_number_ = stroke;
        stroke_.push_back(cell);
        add_sides(cell);
        ++rank_;
    }

    Stats finish() {
        end_stroke();
        const double pairs = rank_ - 1;
        return {rank_distance_ / shared_sides_,
                pairs_by_shared_[2] / pairs,
                pairs_by_shared_[1] / pairs,
                pairs_by_shared_[0] / pairs,
                stroke_length_ + jump_length_,
                jump_length_,
                link_length_};
    }

  private:
    // A side is known by its midpoint.
    void add_sides(const Shape& cell) {
        for (int i = 0; i < 3; ++i) {
            const Lattice& from = cell.corners[i];
            const Lattice& to = cell.corners[(i + 1) % 3];
            int& other =
                rank_at_side_[(from[0] + to[0]) / unit_ * width_ + (from[2] + to[2]) / unit_];
            if (other >= 0) {
                rank_distance_ += rank_ - other;
                ++shared_sides_;
            }
            other = rank_;
        }
    }

    // An ordering ends at the corner that its end cell has alone, or else at that cell's centre.
    Lattice end_in(const Shape& cell) const {
        for (const Lattice& corner : cell) {
            const auto has_it = [&](const Shape& other) {
                return std::find(other.begin(), other.end(), corner) != other.end();
            };
            if (std::count_if(stroke_.begin(), stroke_.end(), has_it) == 1) return corner;
        }
        return center_of(cell);
    }

    double move_pen(const Lattice& to) {
        const Vec3 move = across_ * static_cast<double>(to[0] - pen_[0]) +
                          up_ * static_cast<double>(to[2] - pen_[2]);
        pen_ = to;
        return length(move) / kMeshSide;
    }

    void end_stroke() {
        const double approach = move_pen(end_in(stroke_.front()));
        if (stroke_length_ > 0) (follows_jump_ ? jump_length_ : link_length_) += approach;
        for (const Shape& cell : stroke_) stroke_length_ += move_pen(center_of(cell));
        stroke_length_ += move_pen(end_in(stroke_.back()));
        stroke_.clear();
    }

    Vec3 across_;
    Vec3 up_;
    std::int64_t unit_;
    std::size_t width_;

    std::vector<int> rank_at_side_;
    int rank_ = 0;
    double rank_distance_ = 0;
    int shared_sides_ = 0;
    std::array<int, 3> pairs_by_shared_{};

    std::vector<Shape> stroke_;
    std::uint64_t stroke_number_ = 0;
    bool follows_jump_ = false;
    Lattice pen_{};
    double stroke_length_ = 0;
    double jump_length_ = 0;
    double link_length_ = 0;
};

Stats measure_sierpinski(int level) {
    const double leg = std::sqrt(kSqrt3 / 2);
    Tally tally(level, {leg, 0, 0}, {0, leg, 0});
    std::uint64_t key = 0;
    Subdivision(kFace).cut(kSierpinski, 2 * level).walk([&](const Shape& cell) {
        tally.add(cell, key++ / 4);
    });
    return tally.finish();
}

Stats measure_mesh(const MeshGrid& grid, int level) {
    Tally tally(level, {0.5, kSqrt3 / 2, 0}, {1, 0, 0});
    Descendants cells(grid, {0, 0, 0, 0}, level);
    while (const std::optional<Label> label = cells.next()) {
        const std::vector<Spot> corners = grid.patch(*label).corners;
        tally.add({3, {{corners[0].weights, corners[1].weights, corners[2].weights}}},
                  label->path / 4);
    }
    return tally.finish();
}

}  // namespace

Stats measure(const Grid& grid, int level) {
    if (&grid == &diamond_grid()) {
        throw Error(Fault::kInvalidValue, R"(the cells of "diamond" are not triangles)", "",
                    R"(Measure "diamond_triangle" instead.)");
    }
    if (level < 1 || level > kStatsMaxLevel) {
        throw Error(level < 1 ? Fault::kOutOfRange : Fault::kTooLarge,
                    "level " + std::to_string(level) + " is out of range",
                    "Every cell is visited, so level must be between 1 and " +
                        std::to_string(kStatsMaxLevel) + ".");
    }
    if (&grid == &sierpinski_grid()) return measure_sierpinski(level);
    return measure_mesh(dynamic_cast<const MeshGrid&>(grid), level);
}

}  // namespace sfc::orderings
