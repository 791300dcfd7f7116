#include "core/region/geojson.h"

#include <charconv>
#include <cmath>
#include <utility>

#include "core/support/error.h"
#include "core/support/text.h"

namespace sfc {
namespace {

// How deep in arrays the numbers of each type are.
constexpr int kPolygonDepth = 3;
constexpr int kMultiPolygonDepth = 4;

[[noreturn]] void fail(const std::string& detail) {
    throw Error(Fault::kBadText, "invalid GeoJSON for type sfc_region", detail,
                "Give a Polygon, a MultiPolygon, or a Feature or a collection of those.");
}

// Files that were computed often reach a rounding error past the edge of the map.
double snapped(double degrees, double limit) {
    constexpr double kRounding = 1e-9;
    return std::abs(std::abs(degrees) - limit) < kRounding ? std::clamp(degrees, -limit, limit)
                                                           : degrees;
}

// RFC 7946 has dropped this member, but programs still write it.
void check_crs(std::string_view name) {
    const std::string_view code = name.substr(name.find_last_of(":/") + 1);
    if (code == "CRS84" || code == "4326") return;
    throw Error(Fault::kInvalidValue, "coordinate system " + quote(name) + " is not supported",
                "Regions are made from longitude and latitude in SRID 4326.",
                "Convert the file with ogr2ogr -t_srs EPSG:4326.");
}

}  // namespace

void GeoJsonReader::begin_object() {
    if (skips()) {
        ++skipped_depth_;
    } else if (objects_.empty() || objects_.back().member == Member::kContents) {
        objects_.emplace_back();
    } else {
        fail(R"(There is an object in "type" or "coordinates".)");
    }
}

void GeoJsonReader::member(std::string_view name) {
    Object& object = objects_.back();
    is_in_name_ = skipped_depth_ > 0 && object.member == Member::kCrs && name == "name";
    if (skipped_depth_ > 0) return;
    object.member = Member::kOther;
    if (name == "type") object.member = Member::kType;
    if (name == "crs") object.member = Member::kCrs;
    if (name == "geometry" || name == "geometries" || name == "features")
        object.member = Member::kContents;
    if (name == "coordinates") {
        if (std::exchange(object.has_coordinates, true))
            fail(R"(An object has "coordinates" twice.)");
        object.member = Member::kCoordinates;
    }
}

void GeoJsonReader::end_object() {
    if (skipped_depth_ > 0) {
        --skipped_depth_;
        return;
    }
    const Object& object = objects_.back();
    const std::string& type = object.type;
    if (type.empty()) fail(R"(An object has no "type".)");
    if (type == "Polygon" || type == "MultiPolygon") {
        const int depth = type == "Polygon" ? kPolygonDepth : kMultiPolygonDepth;
        if (!object.has_coordinates || object.has_empty_array ||
            (object.position_depth != 0 && object.position_depth != depth))
            fail("The coordinates of a " + type + " must be numbers within " +
                 std::to_string(depth) + " levels of arrays.");
    } else if (type != "Feature" && type != "FeatureCollection" && type != "GeometryCollection") {
        fail("Type " + quote(type) + " is not one of polygons.");
    } else if (object.has_coordinates) {
        fail("A " + type + R"( has no "coordinates" of its own.)");
    }
    objects_.pop_back();
}

void GeoJsonReader::begin_array() {
    if (skips()) {
        ++skipped_depth_;
        return;
    }
    Object& object = objects_.back();
    if (object.member == Member::kType) fail(R"("type" must be a string.)");
    if (object.member != Member::kCoordinates) return;
    if (++object.array_depth > object.position_depth && object.position_depth > 0)
        fail("The coordinates are not all within as many levels of arrays.");
    object.is_array_empty = true;
}

void GeoJsonReader::end_array() {
    if (skipped_depth_ > 0) {
        --skipped_depth_;
        return;
    }
    Object& object = objects_.back();
    if (object.member != Member::kCoordinates) return;
    const int depth = object.array_depth--;
    if (std::exchange(object.is_array_empty, false)) {
        object.has_empty_array |= depth > 1;
    } else if (depth == object.position_depth) {
        end_position();
    }
    if (depth < object.position_depth || depth == 1) is_ring_open_ = false;
    if (depth < object.position_depth - 1 || depth == 1) is_part_open_ = false;
}

void GeoJsonReader::scalar(Scalar kind, std::string_view text) {
    if (std::exchange(is_in_name_, false) && kind == Scalar::kString) check_crs(text);
    if (skips()) return;
    Object& object = objects_.back();
    if (object.member == Member::kType && kind == Scalar::kString) {
        object.type = text;
    } else if (object.member == Member::kCoordinates && kind == Scalar::kNumber &&
               object.array_depth > 0) {
        add_number(object, text);
    } else if (object.member != Member::kContents || kind != Scalar::kNull) {
        fail(quote(text) + " is out of place.");
    }
}

void GeoJsonReader::add_number(Object& object, std::string_view text) {
    if (object.position_depth == 0) object.position_depth = object.array_depth;
    if (object.array_depth != object.position_depth)
        fail("The coordinates are not all within as many levels of arrays.");
    object.is_array_empty = false;
    double number = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc())
        fail(quote(text) + " does not fit double precision.");
    if (numbers_.size() < 2) numbers_.push_back(number);
}

void GeoJsonReader::end_position() {
    if (numbers_.size() < 2) fail("A position has no latitude.");
    check_vertex_count(++vertex_count_);
    if (!std::exchange(is_part_open_, true)) polygon_.start_part();
    if (!std::exchange(is_ring_open_, true)) polygon_.rings.emplace_back();
    polygon_.rings.back().push_back({snapped(numbers_[0], 180), snapped(numbers_[1], 90)});
    numbers_.clear();
}

}  // namespace sfc
