#include "core/cell/neighbors.h"

#include <algorithm>

#include "core/cell/decode.h"
#include "core/cell/format/encode.h"

namespace sfc {
namespace {

// Vertices are within 1e-15 rad of the truth, and distinct ones over 1e-9 rad apart.
bool share_a_vertex(const Triangle& s, const Triangle& t) {
    for (const Vec3& p : {s.a, s.b, s.c}) {
        for (const Vec3& q : {t.a, t.b, t.c}) {
            if (squared_length(p - q) < 1e-24) return true;
        }
    }
    return false;
}

}  // namespace

std::array<Cell, 3> side_neighbors(Cell cell) {
    const Triangle t = triangle_of(cell);
    // Cells meet side to side, so a short step past the middle of a side lands in the neighbour.
    const auto across = [cell](const Vec3& from, const Vec3& to, const Vec3& opposite) {
        const Vec3 middle = normalized(from + to);
        return leaf_at(middle + (middle - opposite) * 0.125).ancestor(cell.level());
    };
    return {across(t.a, t.b, t.c), across(t.b, t.c, t.a), across(t.c, t.a, t.b)};
}

std::vector<Cell> vertex_neighbors(Cell cell) {
    const Triangle own = triangle_of(cell);
    std::vector<Cell> found = {cell};
    for (std::size_t i = 0; i < found.size(); ++i) {
        for (const Cell next : side_neighbors(found[i])) {
            const bool is_new = std::find(found.begin(), found.end(), next) == found.end();
            if (is_new && share_a_vertex(own, triangle_of(next))) found.push_back(next);
        }
    }
    found.erase(found.begin());
    std::sort(found.begin(), found.end());
    return found;
}

}  // namespace sfc
