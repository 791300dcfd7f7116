// The bytes of a PostGIS value, after its length. They need not be aligned, nor even be a value.
//
// This is the one place that knows how PostGIS stores a value. That layout is its on-disk format,
// which pg_upgrade keeps; it has two versions, and any later one reads as unknown.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "core/plane/contact.h"
#include "core/shape/shape.h"

namespace sfc::postgis {

// What the first bytes say: enough to key nearly any value, however large it is.
struct StoredHeader {
    static constexpr std::size_t kMostBytes = 4 + 8 + 8 * sizeof(float) + 8 + 2 * sizeof(double);

    bool is_known = false;  // or else nothing below means anything
    std::int32_t srid = 0;
    bool is_empty = false;  // it has no vertex or member at all
    bool has_only_m = false;
    std::optional<Vec2> point;  // if it is one

    // The box that PostGIS keeps with all but the smallest values, and that its operators go by:
    // the least and greatest x, y and, for geography, z.
    std::optional<std::array<float, 6>> box;

    static StoredHeader of(std::string_view bytes);
};

// The SRID of a point, and none for any other value. It is quicker than reading the header.
std::optional<std::int32_t> srid_of_point(std::string_view bytes);

// None unless the value is one point, line or ring, alone or as the one member of a multiple, with
// few positions. Those are not checked.
std::optional<SimpleShape> simple_shape(std::string_view bytes);

// Drops Z and M. Past our limit on vertices, or if the bytes make no sense, it is not understood.
Shape stored_shape(std::string_view bytes);

}  // namespace sfc::postgis
