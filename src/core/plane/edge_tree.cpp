#include "core/plane/edge_tree.h"

#include <array>
#include <cstdlib>

#include "core/plane/edges.h"
#include "core/support/interrupt.h"

namespace sfc {
namespace {

constexpr std::size_t kFanOut = 4;

}  // namespace

EdgeTree::EdgeTree(const Shape& shape)
    : is_polygonal_(shape.is_polygonal()), has_holes_(shape.has(Shape::Role::kHole)), levels_(1) {
    vertices_.reserve(shape.vertex_count());
    runs_.reserve(shape.vertex_count() / kFanOut + shape.parts.size());
    levels_[0].reserve(runs_.capacity());
    std::int32_t number = 0;
    std::int32_t shell = -1;
    for (const Shape::Part& part : shape.parts) {
        if (part.role == Shape::Role::kShell) shell = number;
        const std::int32_t ring = part.role >= Shape::Role::kShell ? number : -1;
        ++number;
        std::uint32_t first = vertices_.size();
        vertices_.insert(vertices_.end(), part.positions.begin(), part.positions.end());
        const std::uint32_t end = vertices_.size() - 1;
        do {
            check_interrupt(runs_.size());
            const std::uint32_t last = std::min<std::uint32_t>(first + kFanOut, end);
            runs_.push_back({first, last, ring, shell});
            Rect bounds;
            for (std::uint32_t i = first; i <= last; ++i)
                bounds = bounds.joined(Rect::at(vertices_[i]));
            levels_[0].push_back(bounds);
            first = last;
        } while (first < end);
    }
    while (levels_.back().size() > 1) {
        const std::vector<Rect>& below = levels_.back();
        std::vector<Rect> above((below.size() + kFanOut - 1) / kFanOut);
        for (std::size_t i = 0; i < below.size(); ++i)
            above[i / kFanOut] = above[i / kFanOut].joined(below[i]);
        levels_.push_back(std::move(above));
    }
}

template <typename IsWanted, typename Visit>
bool EdgeTree::walk(std::size_t level, std::size_t first, IsWanted& is_wanted, Visit& visit) const {
    // Callers take a question to be quick. Each step down from here is worth thousands of edges.
    constexpr std::size_t kSlowLevel = 5;
    if (level == kSlowLevel) check_interrupt();
    const std::vector<Rect>& rects = levels_[level];
    for (std::size_t i = first; i < std::min(first + kFanOut, rects.size()); ++i) {
        if (is_wanted(rects[i]) &&
            (level == 0 ? visit(runs_[i]) : walk(level - 1, i * kFanOut, is_wanted, visit))) {
            return true;
        }
    }
    return false;
}

double EdgeTree::squared_distance(const Run& run, Vec2 p) const {
    const Vec2* vertex = &vertices_[run.first_vertex];
    if (run.first_vertex == run.last_vertex) return squared_distance_to_edge(p, *vertex, *vertex);
    double least = INFINITY;
    for (; vertex != &vertices_[run.last_vertex]; ++vertex)
        least = std::min(least, squared_distance_to_edge(p, vertex[0], vertex[1]));
    return least;
}

// Going down the nearest rectangle first makes `least` small early, and the rest are skipped.
void EdgeTree::find_nearest(std::size_t level, std::size_t first, Vec2 p, double& least) const {
    if (level % 4 == 3) check_interrupt();
    std::array<double, kFanOut> gaps;
    for (std::size_t i = 0; i < kFanOut; ++i) {
        gaps[i] = first + i < levels_[level].size()
                      ? levels_[level][first + i].squared_gap(Rect::at(p))
                      : INFINITY;
    }
    for (double* nearest = nullptr;
         *(nearest = std::min_element(gaps.begin(), gaps.end())) < least;) {
        *nearest = INFINITY;
        const std::size_t i = first + (nearest - gaps.data());
        if (level == 0) {
            least = std::min(least, squared_distance(runs_[i], p));
        } else {
            find_nearest(level - 1, i * kFanOut, p, least);
        }
    }
}

double EdgeTree::distance(Vec2 p) const {
    double least = INFINITY;
    find_nearest(levels_.size() - 1, 0, p, least);
    return std::sqrt(least);
}

bool EdgeTree::comes_within(Vec2 p, double distance) const {
    const double limit = distance * distance;
    auto is_near = [&](const Rect& rect) { return rect.squared_gap(Rect::at(p)) <= limit; };
    auto is_within = [&](const Run& run) { return squared_distance(run, p) <= limit; };
    return walk(levels_.size() - 1, 0, is_near, is_within);
}

EdgeTree::Side EdgeTree::side(Vec2 p) const {
    // The rings that wind round `p`. The last is still being counted, and three are too many.
    std::array<Winding, 3> rings;
    std::size_t count = 0;
    auto meets_ray = [p](const Rect& r) {
        return r.low.y <= p.y && p.y < r.high.y && p.x < r.high.x;
    };
    auto add_crossings = [&](const Run& run) {
        if (run.ring < 0) return false;
        if (count == 0 || rings[count - 1].run->ring != run.ring) {
            if (count > 0 && rings[count - 1].turns == 0) --count;
            if (count == rings.size()) return true;
            rings[count++] = {&run, 0};
        }
        for (std::uint32_t i = run.first_vertex; i < run.last_vertex; ++i)
            rings[count - 1].turns += crossing(p, vertices_[i], vertices_[i + 1]);
        return false;
    };
    if (walk(levels_.size() - 1, 0, meets_ray, add_crossings)) return Side::kDisputed;
    if (count > 0 && rings[count - 1].turns == 0) --count;
    if (count == 0) return Side::kOutside;

    const Run& outer = *rings[0].run;
    const Run& inner = *rings[count - 1].run;
    if (count > 2 || std::abs(rings[0].turns) != 1 || std::abs(rings[count - 1].turns) != 1 ||
        outer.ring != outer.shell || inner.shell != outer.shell) {
        return Side::kDisputed;
    }
    return count == 1 ? Side::kInside : Side::kOutside;
}

}  // namespace sfc
