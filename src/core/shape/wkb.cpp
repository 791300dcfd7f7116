#include "core/shape/wkb.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/sphere/outline.h"
#include "core/support/byte_reader.h"
#include "core/support/byte_writer.h"
#include "core/support/interrupt.h"

namespace sfc {
namespace {

// Flags in the type word. ISO's way to say Z or M is to add 1000 or 2000 to the type instead.
constexpr std::uint32_t kHasZ = 0x80000000;
constexpr std::uint32_t kHasM = 0x40000000;
constexpr std::uint32_t kHasSrid = 0x20000000;

// PostGIS reads no deeper.
constexpr int kDeepestNesting = 200;

class Parser {
  public:
    explicit Parser(std::string_view bytes) : reader_(bytes, "well-known binary") {}

    Shape parse() {
        read_geometry(0);
        if (shape_.is_understood) reader_.expect_end();
        return std::move(shape_);
    }

  private:
    void read_geometry(int depth) {
        if (depth > kDeepestNesting) reader_.fail("Collections are nested too deeply.");
        const int byte_order = reader_.byte();
        if (byte_order > 1)
            reader_.fail("Byte order " + std::to_string(byte_order) + " is unknown.");
        reader_.set_little_endian(byte_order == 1);
        const std::uint32_t word = reader_.uint32();
        const std::uint32_t iso_type = word & 0xFFFF;
        const auto type = static_cast<Shape::Type>(iso_type % 1000);
        extra_dimensions_ = __builtin_popcount((word & (kHasZ | kHasM)) | (iso_type / 1000 & 3));
        const auto srid = static_cast<std::int32_t>((word & kHasSrid) != 0 ? reader_.uint32() : 0);
        if (depth == 0) {
            shape_.type = type;
            shape_.srid = srid;
        }
        read_body(type, depth);
    }

    void read_body(Shape::Type type, int depth) {
        if (type == Shape::Type::kPoint) {
            // An empty point is written as NaNs.
            const Vec2 position = read_position();
            if (!std::isnan(position.x) || !std::isnan(position.y))
                add(Shape::Role::kPoint, {position});
        } else if (type == Shape::Type::kLineString) {
            add(Shape::Role::kLine, read_positions());
        } else if (type == Shape::Type::kPolygon) {
            Shape::Role role = Shape::Role::kShell;
            for (std::size_t left = reader_.count(sizeof(std::uint32_t)); left > 0; --left) {
                if (add(role, read_positions())) {
                    role = Shape::Role::kHole;
                } else {
                    shape_.is_irregular = true;
                }
            }
        } else if (type >= Shape::Type::kMultiPoint && type <= Shape::Type::kCollection) {
            for (std::size_t left = reader_.count(1); left > 0 && shape_.is_understood; --left) {
                const std::size_t before = shape_.parts.size();
                read_geometry(depth + 1);
                shape_.is_irregular |= shape_.parts.size() == before;
            }
        } else {
            shape_.is_understood = false;
        }
    }

    Vec2 read_position() {
        check_interrupt(steps_++);
        const Vec2 position = {reader_.float64(), reader_.float64()};
        for (int i = 0; i < extra_dimensions_; ++i) reader_.float64();
        return position;
    }

    std::vector<Vec2> read_positions() {
        check_interrupt(steps_++);
        const std::size_t count = reader_.count(2 * sizeof(double));
        check_vertex_count(vertex_count_ + count);
        std::vector<Vec2> positions;
        positions.reserve(count);
        while (positions.size() < count) positions.push_back(read_position());
        return positions;
    }

    bool add(Shape::Role role, std::vector<Vec2> positions) {
        check_vertex_count(vertex_count_ += positions.size());
        return shape_.add(role, std::move(positions));
    }

    ByteReader reader_;
    Shape shape_;
    int extra_dimensions_ = 0;
    std::size_t vertex_count_ = 0;
    std::size_t steps_ = 0;
};

void append_header(std::string& bytes, Shape::Type type, std::uint32_t flags) {
    bytes += '\0';  // big-endian
    append_word(bytes, static_cast<std::uint32_t>(type) | flags);
}

void append_part(std::string& bytes, const Shape::Part& part) {
    if (part.role == Shape::Role::kShell) append_count(bytes, 1);
    if (part.role != Shape::Role::kPoint) append_count(bytes, part.positions.size());
    std::size_t step = 0;
    for (const Vec2& position : part.positions) {
        check_interrupt(step++);
        append_float64(bytes, position.x);
        append_float64(bytes, position.y);
    }
}

}  // namespace

Shape parse_wkb(std::string_view bytes) { return Parser(bytes).parse(); }

std::string format_wkb(const Shape& shape) {
    std::string bytes;
    append_header(bytes, shape.type, kHasSrid);
    append_word(bytes, static_cast<std::uint32_t>(shape.srid));
    const bool is_multiple = shape.type == Shape::Type::kMultiPolygon;
    if (is_multiple) append_count(bytes, shape.parts.size());
    for (const Shape::Part& part : shape.parts) {
        if (is_multiple) append_header(bytes, Shape::Type::kPolygon, 0);
        append_part(bytes, part);
    }
    return bytes;
}

const char* type_name(Shape::Type type) {
    constexpr std::array<const char*, 7> kNames = {
        "POINT",           "LINESTRING",   "POLYGON",           "MULTIPOINT",
        "MULTILINESTRING", "MULTIPOLYGON", "GEOMETRYCOLLECTION"};
    const std::size_t index = static_cast<std::size_t>(type) - 1;
    return index < kNames.size() ? kNames[index] : "curve or surface";
}

}  // namespace sfc
