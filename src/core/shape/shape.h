// Points, lines and polygons, as other software describes them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/shape/vec2.h"

namespace sfc {

struct Shape {
    // The numbers are those of well-known binary. Higher ones are curves and surfaces.
    enum class Type : std::uint16_t {
        kPoint = 1,
        kLineString,
        kPolygon,
        kMultiPoint,
        kMultiLineString,
        kMultiPolygon,
        kCollection,
    };

    enum class Role : std::uint8_t { kPoint, kLine, kShell, kHole };

    // A hole belongs to the last shell before it. The positions are not checked, and never none.
    struct Part {
        Role role;
        std::vector<Vec2> positions;
    };

    Type type = Type::kCollection;
    std::int32_t srid = 0;
    std::vector<Part> parts;
    bool is_understood = true;  // false if it has a curve or a surface; then the parts are not all

    // The shape has an empty member or ring, a line or ring with too few positions, a ring that is
    // not closed, or a coordinate that is not finite. Software disagrees about what those mean.
    bool is_irregular = false;

    // Adds a part, and notes if it is irregular. False, and adds nothing, if it has no position.
    bool add(Role role, std::vector<Vec2> positions);

    std::size_t vertex_count() const;
    bool is_empty() const { return is_understood && parts.empty(); }
    bool has(Role role) const {
        return std::any_of(parts.begin(), parts.end(),
                           [role](const Part& part) { return part.role == role; });
    }
    bool is_polygonal() const { return type == Type::kPolygon || type == Type::kMultiPolygon; }
};

}  // namespace sfc
