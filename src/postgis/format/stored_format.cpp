#include "postgis/format/stored_format.h"

#include <cstring>

#include "core/sphere/outline.h"
#include "core/support/interrupt.h"

namespace sfc::postgis {
namespace {

// A value has three bytes of SRID and these flags. Then come eight bytes of more flags and the box,
// if it has them, and its body.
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

// It is followed by the members, by the positions, or else by the length of each ring, padded to
// eight bytes, and then all their positions.
struct Body {
    std::uint32_t type;
    std::uint32_t count;  // of positions, rings or members

    bool is(Shape::Type other) const { return type == static_cast<std::uint32_t>(other); }
};

template <typename T>
T read_at(std::string_view bytes, std::size_t at) {
    T value;
    std::memcpy(&value, &bytes[at], sizeof(T));
    return value;
}

struct Layout {
    int axes;      // of a position
    int box_axes;  // zero if it has no box
    std::size_t box_at;
    std::size_t body_at;
};

// None unless the version is known, and the bytes hold the start of the body.
inline std::optional<Layout> layout_of(std::string_view bytes) {
    if (bytes.size() < 4) return std::nullopt;
    const auto has = [flags = bytes[3]](Flag flag) { return (flags & flag) != 0; };
    if (has(kLaterVersion) || (has(kSecondVersion) && has(kReserved))) return std::nullopt;
    Layout layout = {};
    layout.axes = 2 + int{has(kHasZ)} + int{has(kHasM)};
    if (has(kHasBox)) layout.box_axes = has(kIsGeodetic) ? 3 : layout.axes;
    layout.box_at = has(kSecondVersion) && has(kHasMoreFlags) ? 12 : 4;
    layout.body_at = layout.box_at + 2 * sizeof(float) * layout.box_axes;
    return bytes.size() >= layout.body_at + sizeof(Body) ? std::optional(layout) : std::nullopt;
}

// It has 21 bits and a sign.
std::int32_t srid_in(std::string_view bytes) {
    const auto byte = [bytes](int i) { return std::uint32_t{static_cast<std::uint8_t>(bytes[i])}; };
    return static_cast<std::int32_t>((byte(0) << 16 | byte(1) << 8 | byte(2)) << 11) >> 11;
}

// Each function returns false if the shape is not understood.
class BodyReader {
  public:
    BodyReader(std::string_view bytes, int axes, Shape& shape)
        : rest_(bytes), position_size_(axes * sizeof(double)), shape_(shape) {}

    bool read_body(int depth) {
        constexpr int kDeepestNesting = 200;
        check_interrupt(steps_++);
        if (depth > kDeepestNesting || rest_.size() < sizeof(Body)) return false;
        const auto body = read_at<Body>(take(sizeof(Body)), 0);
        if (depth == 0) shape_.type = static_cast<Shape::Type>(body.type);
        if (body.is(Shape::Type::kPoint))
            return body.count <= 1 && read_part(Shape::Role::kPoint, body.count);
        if (body.is(Shape::Type::kLineString)) return read_part(Shape::Role::kLine, body.count);
        if (body.is(Shape::Type::kPolygon)) return read_rings(body.count);
        if (body.type == 0 || body.type > static_cast<std::uint32_t>(Shape::Type::kCollection))
            return false;
        for (std::uint32_t i = 0; i < body.count; ++i) {
            const std::size_t before = shape_.parts.size();
            if (!read_body(depth + 1)) return false;
            shape_.is_irregular |= shape_.parts.size() == before;
        }
        return true;
    }

  private:
    std::string_view take(std::size_t size) {
        const std::string_view taken = rest_.substr(0, size);
        rest_.remove_prefix(size);
        return taken;
    }

    bool read_rings(std::size_t count) {
        const std::size_t size = (count + count % 2) * sizeof(std::uint32_t);
        if (rest_.size() < size) return false;
        const std::string_view lengths = take(size);
        const std::size_t first_part = shape_.parts.size();
        for (std::size_t i = 0; i < count; ++i) {
            check_interrupt(steps_++);
            const auto length = read_at<std::uint32_t>(lengths, i * sizeof(std::uint32_t));
            shape_.is_irregular |= length == 0;
            if (!read_part(
                    shape_.parts.size() == first_part ? Shape::Role::kShell : Shape::Role::kHole,
                    length))
                return false;
        }
        return true;
    }

    bool read_part(Shape::Role role, std::size_t count) {
        vertex_count_ += count;
        if (vertex_count_ > kMaxVertices || rest_.size() < count * position_size_) return false;
        const std::string_view bytes = take(count * position_size_);
        std::vector<Vec2> positions;
        positions.reserve(count);
        for (std::size_t i = 0; i < count; ++i) {
            check_interrupt(steps_++);
            positions.push_back(read_at<Vec2>(bytes, i * position_size_));
        }
        shape_.add(role, std::move(positions));
        return true;
    }

    std::string_view rest_;
    std::size_t position_size_;
    Shape& shape_;
    std::size_t vertex_count_ = 0;
    std::size_t steps_ = 1;
};

}  // namespace

StoredHeader StoredHeader::of(std::string_view bytes) {
    const std::optional<Layout> layout = layout_of(bytes);
    if (!layout) return {};
    const auto body = read_at<Body>(bytes, layout->body_at);

    StoredHeader header;
    header.srid = srid_in(bytes);
    header.is_empty = body.count == 0;
    header.has_only_m = (bytes[3] & (kHasM | kHasZ)) == kHasM;
    if (layout->box_axes > 0)
        std::memcpy(header.box.emplace().data(), &bytes[layout->box_at],
                    2 * sizeof(float) * std::min(layout->box_axes, 3));
    if (body.is(Shape::Type::kPoint) && !header.is_empty) {
        if (bytes.size() < layout->body_at + sizeof(Body) + sizeof(Vec2)) return {};
        header.point = read_at<Vec2>(bytes, layout->body_at + sizeof(Body));
    }
    header.is_known = true;
    return header;
}

std::optional<std::int32_t> srid_of_point(std::string_view bytes) {
    const std::optional<Layout> layout = layout_of(bytes);
    if (!layout || !read_at<Body>(bytes, layout->body_at).is(Shape::Type::kPoint))
        return std::nullopt;
    return srid_in(bytes);
}

std::optional<SimpleShape> simple_shape(std::string_view bytes) {
    const std::optional<Layout> layout = layout_of(bytes);
    if (!layout) return std::nullopt;
    std::size_t at = layout->body_at;
    const auto next_body = [&] {
        at += sizeof(Body);
        return at <= bytes.size() ? read_at<Body>(bytes, at - sizeof(Body)) : Body{};
    };
    Body body = next_body();
    if (body.count == 1 &&
        (body.is(Shape::Type::kMultiPolygon) || body.is(Shape::Type::kMultiLineString)))
        body = next_body();
    const bool is_polygon = body.is(Shape::Type::kPolygon) && body.count == 1;
    // The length of a polygon's one ring, with its padding, takes the room of a Body.
    const std::size_t count = is_polygon ? next_body().type : body.count;
    const std::size_t stride = layout->axes * sizeof(double);
    const bool is_simple = body.is(Shape::Type::kPoint)
                               ? count == 1
                               : (is_polygon || body.is(Shape::Type::kLineString)) && count > 1;
    if (!is_simple || count > SimpleShape::kMostPositions || at + count * stride > bytes.size())
        return std::nullopt;
    return SimpleShape{&bytes[at], static_cast<std::uint8_t>(stride),
                       static_cast<std::uint8_t>(count), is_polygon};
}

Shape stored_shape(std::string_view bytes) {
    Shape shape;
    const std::optional<Layout> layout = layout_of(bytes);
    if (layout) shape.srid = srid_in(bytes);
    shape.is_understood =
        layout && BodyReader(bytes.substr(layout->body_at), layout->axes, shape).read_body(0);
    return shape;
}

}  // namespace sfc::postgis
