// The input as well-known binary, and the shape as the subject of a distance search.
#include <optional>

#include "core/region/lossy_region.h"
#include "core/shape/wkb.h"
#include "region_checks.h"

namespace sfc {
namespace {

void check_shape(const Shape& shape) {
    for (const Shape::Part& part : shape.parts) REQUIRE(!part.positions.empty());
    if (shape.parts.empty()) return;
    REQUIRE(shape.parts.front().role != Shape::Role::kHole);

    if (shape.type <= Shape::Type::kPolygon && shape.parts.size() == 1) {
        const std::string bytes = format_wkb(shape);
        REQUIRE(format_wkb(parse_wkb(bytes)) == bytes);
    }

    const LossyShape::Widths widths = {Arc::from_metres(900), Arc::from_metres(1100),
                                       Arc::from_metres(1), true};
    std::optional<LossyShape> corridor;
    if (accepts([&] { corridor.emplace(shape, widths); }) && corridor) {
        for (const Vec2 position : shape.parts.back().positions) {
            REQUIRE(check_descent(*corridor, encode(as_lon_lat(position))) == Verdict::kYes);
        }
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    Shape shape;
    if (accepts([&] { shape = parse_wkb(as_text(data, size)); })) check_shape(shape);
    return 0;
}

}  // namespace sfc
