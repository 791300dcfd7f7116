#include "postgis/stored_header.h"

#include <cstring>
#include <string_view>

#include "pg/server/compat.h"
#include "postgis/value.h"

namespace sfc::postgis {
namespace {

// After its length, a value has three bytes of SRID and these flags. Then come eight bytes of more
// flags and the box, if it has them, its type, and the number of its vertices, rings or members.
enum Flag : std::uint8_t {
    kHasZ = 0x01,
    kHasM = 0x02,
    kHasBox = 0x04,
    kIsGeodetic = 0x08,
    kHasMoreFlags = 0x10,  // in the second version
    kReserved = 0x20,      // likewise
    kSecondVersion = 0x40,
    kLaterVersion = 0x80,
};

constexpr std::size_t kLongestHeader = 4 + 8 + 8 * sizeof(float) + 8 + 2 * sizeof(double);

std::string_view first_bytes(Datum value) {
    const auto* stored = reinterpret_cast<const varlena*>(DatumGetPointer(value));
    if (VARATT_IS_EXTERNAL(stored) || VARATT_IS_COMPRESSED(stored))
        stored = PG_DETOAST_DATUM_SLICE(value, 0, kLongestHeader);
    return {VARDATA_ANY(stored), VARSIZE_ANY_EXHDR(stored)};
}

// It has 21 bits and a sign.
std::int32_t srid_in(std::string_view bytes) {
    const auto byte = [bytes](int i) { return std::uint32_t{static_cast<std::uint8_t>(bytes[i])}; };
    return static_cast<std::int32_t>((byte(0) << 16 | byte(1) << 8 | byte(2)) << 11) >> 11;
}

}  // namespace

StoredHeader StoredHeader::of(Datum value) {
    const std::string_view bytes = first_bytes(value);
    if (bytes.size() < 4) return {};
    const auto has = [flags = bytes[3]](Flag flag) { return (flags & flag) != 0; };
    if (has(kLaterVersion) || (has(kSecondVersion) && has(kReserved))) return {};

    const std::size_t box_at = has(kSecondVersion) && has(kHasMoreFlags) ? 12 : 4;
    const int box_axes = has(kIsGeodetic) ? 3 : 2 + int{has(kHasZ)} + int{has(kHasM)};
    const std::size_t body_at = box_at + (has(kHasBox) ? 2 * box_axes * sizeof(float) : 0);
    struct {
        std::uint32_t type;
        std::uint32_t count;
    } body = {};
    if (bytes.size() < body_at + sizeof(body)) return {};
    std::memcpy(&body, &bytes[body_at], sizeof(body));

    StoredHeader header;
    header.srid = srid_in(bytes);
    header.is_empty = body.count == 0;
    header.has_only_m = has(kHasM) && !has(kHasZ);
    if (has(kHasBox))
        std::memcpy(header.box.emplace().data(), &bytes[box_at],
                    2 * std::min(box_axes, 3) * sizeof(float));
    if (body.type == static_cast<std::uint32_t>(Shape::Type::kPoint) && !header.is_empty) {
        if (bytes.size() < body_at + sizeof(body) + sizeof(Vec2)) return {};
        std::memcpy(&header.point.emplace(), &bytes[body_at + sizeof(body)], sizeof(Vec2));
    }
    header.is_known = true;
    return header;
}

int srid_of(Datum value) {
    const std::string_view bytes = first_bytes(value);
    return bytes.size() < 4 ? 0 : srid_in(bytes);
}

int srid_as_geography(Datum value) {
    const int srid = srid_of(value);
    return srid > 0 ? srid : kWgs84;
}

}  // namespace sfc::postgis
