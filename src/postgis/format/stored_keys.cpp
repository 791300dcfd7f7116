#include "postgis/format/stored_keys.h"

#include <algorithm>
#include <cmath>

#include "core/key/format/globe_key.h"
#include "core/key/format/plane_key.h"
#include "postgis/format/bounds.h"

namespace sfc::postgis {
namespace {

// The operators go by the stored box, and the functions by the point.
bool has_true_box(const StoredHeader& header, Vec2 point) {
    const std::optional<Rect> stored = stored_rect(header);
    return stored && stored->contains(Rect::at(point)) &&
           float_box(Rect::at(point)).contains(*stored);
}

// _ST_Expand() gives a point a box of any size. The key then holds both, as if it were a shape.
Key key_of_globe_point(const StoredHeader& header, LonLat position) {
    if (!header.box || !is_valid(position)) return globe_key(position);
    const std::array<float, 6>& box = *header.box;
    if (!std::all_of(box.begin(), box.end(), [](float side) { return std::isfinite(side); }))
        return kGlobe.unbounded_key();
    const SpaceBox point = SpaceBox().joined(to_vector(position));
    const SpaceBox both = point.joined({box[0], box[2], box[4]}).joined({box[1], box[3], box[5]});
    return point.grown(kUnitFloatError).contains(both) ? globe_key(position) : globe_key(both);
}

}  // namespace

Key geometry_key(const StoredHeader& header, std::string_view bytes, KeyVersion version) {
    const auto key_of = [version](const Rect& box) {
        return version == KeyVersion::kFine ? fine_plane_key(box) : plane_key(box);
    };
    if (!header.is_known) return kPlane.unbounded_key();
    if (header.is_empty) return header.box ? kPlane.unbounded_key() : kPlane.empty_key();
    if (header.point)
        return !header.box || has_true_box(header, *header.point) ? plane_key(*header.point)
                                                                  : kPlane.unbounded_key();
    if (header.box) return key_of(stored_rect(header).value_or(kWholePlane));
    const Shape shape = stored_shape(bytes);
    const std::optional<Rect> bounds = shape.is_irregular ? std::nullopt : bounding_rect(shape);
    return bounds ? key_of(float_box(*bounds)) : kPlane.unbounded_key();
}

// PostGIS compares the box of a value with M and no Z without its z, which a fine key needs.
Key geography_key(const StoredHeader& header, std::string_view bytes, KeyVersion version) {
    const bool is_fine = version == KeyVersion::kFine && !header.has_only_m;
    const auto key_of = [is_fine](const SpaceBox& box) {
        return is_fine ? fine_globe_key(box) : globe_key(box);
    };
    if (!header.is_known) return kGlobe.unbounded_key();
    if (header.is_empty) return header.box ? kGlobe.unbounded_key() : kGlobe.empty_key();
    if (header.point) return key_of_globe_point(header, as_lon_lat(*header.point));
    if (header.box) return key_of(stored_space_box(header).value_or(SpaceBox()));
    const Shape shape = stored_shape(bytes);
    if (shape.is_irregular) return kGlobe.unbounded_key();
    const std::optional<SpaceBox> bounds =
        is_fine ? space_box_of_arcs(shape) : bounding_space_box(shape);
    return bounds ? key_of(*bounds) : kGlobe.unbounded_key();
}

}  // namespace sfc::postgis
