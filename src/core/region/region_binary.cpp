// The binary form of a region. Users store it, so a change needs a new version number.
#include "core/region/region_spec.h"
#include "core/support/byte_reader.h"
#include "core/support/byte_writer.h"
#include "core/support/interrupt.h"

namespace sfc {
namespace {

constexpr char kVersion = 1;

constexpr char kCircle = 1;
constexpr char kBox = 2;
constexpr char kPolygon = 3;
constexpr char kPlanarPolygon = 4;

constexpr std::size_t kCountSize = sizeof(std::uint32_t);
constexpr std::size_t kPositionSize = 2 * sizeof(double);

void append_position(std::string& bytes, LonLat position) {
    append_float64(bytes, position.lon);
    append_float64(bytes, position.lat);
}

LonLat read_position(ByteReader& reader) { return {reader.float64(), reader.float64()}; }

PolygonSpec read_polygon(ByteReader& reader, EdgeKind edges) {
    PolygonSpec polygon = {{}, edges};
    const std::size_t ring_count = reader.count(kCountSize);
    check_vertex_count(ring_count);
    polygon.rings.reserve(ring_count);
    std::size_t vertex_count = 0;
    for (std::size_t i = 0; i < ring_count; ++i) {
        check_interrupt();
        const std::size_t size = reader.count(kPositionSize);
        check_vertex_count(vertex_count += size);
        Ring& ring = polygon.rings.emplace_back();
        ring.reserve(size);
        while (ring.size() < size) {
            check_interrupt(ring.size());
            ring.push_back(read_position(reader));
        }
    }
    return polygon;
}

RegionSpec read_shape(ByteReader& reader) {
    switch (const int kind = reader.byte()) {
        case kCircle:
            return CircleSpec{read_position(reader), reader.float64()};
        case kBox:
            return BoxSpec{read_position(reader), read_position(reader)};
        case kPolygon:
            return read_polygon(reader, EdgeKind::kGreatCircle);
        case kPlanarPolygon:
            return read_polygon(reader, EdgeKind::kStraightInLonLat);
        default:
            reader.fail("Kind " + std::to_string(kind) + " is unknown.");
    }
}

}  // namespace

std::string serialize_region(const RegionSpec& spec) {
    std::string bytes = {kVersion};
    if (const auto* circle = std::get_if<CircleSpec>(&spec)) {
        bytes += kCircle;
        append_position(bytes, circle->center);
        append_float64(bytes, circle->metres);
    } else if (const auto* box = std::get_if<BoxSpec>(&spec)) {
        bytes += kBox;
        append_position(bytes, box->south_west);
        append_position(bytes, box->north_east);
    } else {
        const auto& polygon = std::get<PolygonSpec>(spec);
        bytes += polygon.edges == EdgeKind::kGreatCircle ? kPolygon : kPlanarPolygon;
        append_count(bytes, polygon.rings.size());
        std::size_t size = bytes.size();
        for (const Ring& ring : polygon.rings) size += kCountSize + ring.size() * kPositionSize;
        bytes.reserve(size);
        std::size_t step = 0;
        for (const Ring& ring : polygon.rings) {
            append_count(bytes, ring.size());
            for (const LonLat& position : ring) {
                check_interrupt(step++);
                append_position(bytes, position);
            }
        }
    }
    return bytes;
}

RegionSpec deserialize_region(std::string_view bytes) {
    ByteReader reader(bytes, "binary form of sfc_region");
    if (const int version = reader.byte(); version != kVersion) {
        reader.fail("Version " + std::to_string(version) + " is unknown.");
    }
    RegionSpec spec = read_shape(reader);
    reader.expect_end();
    return spec;
}

}  // namespace sfc
