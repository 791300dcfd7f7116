// The binary form of a region. Users store it, so a change to any kind needs a new version number.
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
constexpr char kUnion = 5;
constexpr char kPlanarUnion = 6;

constexpr std::size_t kCountSize = sizeof(std::uint32_t);
constexpr std::size_t kPositionSize = 2 * sizeof(double);

void append_position(std::string& bytes, LonLat position) {
    append_float64(bytes, position.lon);
    append_float64(bytes, position.lat);
}

LonLat read_position(ByteReader& reader) { return {reader.float64(), reader.float64()}; }

void read_rings(ByteReader& reader, std::vector<Ring>& rings, std::size_t& vertex_count) {
    const std::size_t ring_count = reader.count(kCountSize);
    check_vertex_count(rings.size() + ring_count);
    for (std::size_t i = 0; i < ring_count; ++i) {
        check_interrupt();
        const std::size_t size = reader.count(kPositionSize);
        check_vertex_count(vertex_count += size);
        Ring& ring = rings.emplace_back();
        ring.reserve(size);
        while (ring.size() < size) {
            check_interrupt(ring.size());
            ring.push_back(read_position(reader));
        }
    }
}

PolygonSpec read_polygon(ByteReader& reader, EdgeKind edges, std::size_t part_count) {
    PolygonSpec polygon = {{}, edges};
    std::size_t vertex_count = 0;
    for (std::size_t i = 0; i < part_count; ++i) {
        polygon.start_part();
        const std::size_t before = polygon.rings.size();
        read_rings(reader, polygon.rings, vertex_count);
        if (part_count > 1 && polygon.rings.size() == before)
            reader.fail("Polygon " + std::to_string(i + 1) + " has no rings.");
    }
    return polygon;
}

void append_polygon(std::string& bytes, const PolygonSpec& polygon) {
    const bool is_planar = polygon.edges == EdgeKind::kStraightInLonLat;
    if (polygon.part_ends.empty()) {
        bytes += is_planar ? kPlanarPolygon : kPolygon;
    } else {
        bytes += is_planar ? kPlanarUnion : kUnion;
        append_count(bytes, polygon.part_ends.size() + 1);
    }
    std::size_t size = bytes.size();
    for (const Ring& ring : polygon.rings) size += 2 * kCountSize + ring.size() * kPositionSize;
    bytes.reserve(size);
    std::size_t step = 0;
    polygon.for_each_part([&](Span<const Ring> rings) {
        append_count(bytes, rings.size);
        for (const Ring& ring : rings) {
            append_count(bytes, ring.size());
            for (const LonLat& position : ring) {
                check_interrupt(step++);
                append_position(bytes, position);
            }
        }
    });
}

RegionSpec read_shape(ByteReader& reader) {
    switch (const int kind = reader.byte()) {
        case kCircle:
            return CircleSpec{read_position(reader), reader.float64()};
        case kBox:
            return BoxSpec{read_position(reader), read_position(reader)};
        case kPolygon:
            return read_polygon(reader, EdgeKind::kGreatCircle, 1);
        case kPlanarPolygon:
            return read_polygon(reader, EdgeKind::kStraightInLonLat, 1);
        case kUnion:
            return read_polygon(reader, EdgeKind::kGreatCircle, reader.count(kCountSize));
        case kPlanarUnion:
            return read_polygon(reader, EdgeKind::kStraightInLonLat, reader.count(kCountSize));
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
        append_polygon(bytes, std::get<PolygonSpec>(spec));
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
