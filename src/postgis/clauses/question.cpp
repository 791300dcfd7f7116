#include "postgis/clauses/question.h"

#include <cmath>

#include "pg/values/shape_cache.h"
#include "postgis/format/bounds.h"

namespace sfc::postgis {

Shape Question::shape() const {
    if (!header.point) return stored_shape(bytes);
    Shape shape = {Shape::Type::kPoint, header.srid, {{Shape::Role::kPoint, {*header.point}}}};
    shape.is_irregular = !std::isfinite(header.point->x) || !std::isfinite(header.point->y);
    return shape;
}

// Those of geometry's predicates that take no distance compare the two boxes first.
std::optional<Rect> Question::reach_by_box() const {
    const TestTraits is = traits(test);
    if (type != Type::kGeometry || is.takes_distance || is.matches_empty || is.is_on_boxes ||
        test == Test::kMayMeet)
        return std::nullopt;
    const std::optional<Rect> box = stored_rect(header);
    return box ? std::optional(one_float_wider(*box)) : std::nullopt;
}

void Question::prepare(const KeySpace& space, Prepared& prepared) const {
    const bool is_geometry = type == Type::kGeometry;
    if (traits(test).is_ordering) {
        prepared.metric =
            &(is_geometry ? geometry_metric : geography_metric)(*this, space, prepared);
    } else {
        prepared.condition =
            &(is_geometry ? geometry_condition : geography_condition)(*this, space, prepared);
    }
}

void Question::append_to(std::string& identity, const KeySpace& space) const {
    pg::append_bytes(identity, type, test, distance, radii);
    space.append_to(identity);
}

}  // namespace sfc::postgis
