// The polygons of a GeoJSON text (RFC 7946), from the events of a JSON parser.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/region/polygon.h"

namespace sfc {

// The events must be those of one well-formed object, whose members may come in any order. Any of
// them may throw.
class GeoJsonReader {
  public:
    enum class Scalar : std::uint8_t { kString, kNumber, kNull, kOther };

    void begin_object();
    void member(std::string_view name);
    void end_object();
    void begin_array();
    void end_array();
    void scalar(Scalar kind, std::string_view text);

    // The union of all polygons, once the text has ended.
    PolygonSpec take() { return std::move(polygon_); }

  private:
    enum class Member : std::uint8_t { kOther, kType, kCoordinates, kContents, kCrs };

    // A geometry, a feature, or a collection of either.
    struct Object {
        Member member = Member::kOther;  // that is being read
        std::string type = {};
        bool has_coordinates = false;
        int array_depth = 0;     // within the member
        int position_depth = 0;  // that of its numbers, once one has come
        bool is_array_empty = false;
        bool has_empty_array = false;  // other than the outermost
    };

    // Whether the value that begins now is one that does not matter.
    bool skips() const {
        return skipped_depth_ > 0 ||
               (!objects_.empty() && (objects_.back().member == Member::kOther ||
                                      objects_.back().member == Member::kCrs));
    }
    void add_number(Object& object, std::string_view text);
    void end_position();

    std::vector<Object> objects_;
    int skipped_depth_ = 0;
    bool is_in_name_ = false;      // of a member "name" within "crs"
    std::vector<double> numbers_;  // the first two of a position
    bool is_ring_open_ = false;
    bool is_part_open_ = false;
    std::size_t vertex_count_ = 0;
    PolygonSpec polygon_ = {{}, EdgeKind::kStraightInLonLat};
};

}  // namespace sfc
