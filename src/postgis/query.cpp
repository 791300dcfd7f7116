#include "postgis/query.h"

#include <cmath>

namespace sfc::postgis {

Shape Query::shape() const {
    if (!header.point) return stored_shape(bytes);
    const auto [x, y] = *header.point;
    Shape shape = {Shape::Type::kPoint, header.srid, {{Shape::Role::kPoint, {{x, y}}}}};
    shape.is_irregular = !std::isfinite(x) || !std::isfinite(y);
    return shape;
}

void Query::append_question(std::string& identity) const {
    append_bytes(identity, type, relation, distance, radii);
}

}  // namespace sfc::postgis
