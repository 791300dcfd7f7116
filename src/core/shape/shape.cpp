#include "core/shape/shape.h"

#include <cmath>

namespace sfc {
namespace {

bool is_regular(const Shape::Part& part) {
    const std::vector<Vec2>& positions = part.positions;
    const auto is_finite = [](Vec2 p) { return std::isfinite(p.x) && std::isfinite(p.y); };
    if (!std::all_of(positions.begin(), positions.end(), is_finite)) return false;
    if (part.role == Shape::Role::kPoint) return true;
    if (part.role == Shape::Role::kLine) return positions.size() >= 2;
    return positions.size() >= 4 && positions.front() == positions.back();
}

}  // namespace

bool Shape::add(Role role, std::vector<Vec2> positions) {
    if (positions.empty()) return false;
    parts.push_back({role, std::move(positions)});
    is_irregular |= !is_regular(parts.back());
    return true;
}

std::size_t Shape::vertex_count() const {
    std::size_t count = 0;
    for (const Part& part : parts) count += part.positions.size();
    return count;
}

}  // namespace sfc
