#include "postgis/clauses/box_judge.h"

#include "postgis/format/bounds.h"

namespace sfc::postgis {
namespace {

// A stored box is cut off at the largest float, and from here on may not hold its shape.
constexpr double kLargestBox = 1e38;

bool holds(Test test, const Rect& row, const Rect& shape) {
    switch (test) {
        case Test::kInBox:
            return shape.contains(row);
        case Test::kHoldsBox:
            return row.contains(shape);
        case Test::kSameBox:
            return shape.contains(row) && row.contains(shape);
        default:
            return row.meets(shape);
    }
}

// PostGIS's box of a point lies within kUnitFloatError of this one.
std::optional<SpaceBox> space_box_of(const StoredHeader& header) {
    if (header.has_only_m) return std::nullopt;
    if (header.box) return stored_space_box(header);
    if (!header.point || !is_valid(as_lon_lat(*header.point))) return std::nullopt;
    return SpaceBox().joined(to_vector(as_lon_lat(*header.point)));
}

}  // namespace

BoxJudge::BoxJudge(const Question& question, const Prepared& prepared)
    : question_(question), prepared_(prepared) {
    const TestTraits test = traits(question.test);
    if (!test.is_on_boxes || test.is_direction || question.header.is_empty) return;
    if (question.type == Type::kGeometry) {
        rect_ = geometry_box(question);
    } else {
        space_box_ = space_box_of(question.header);
    }
}

Verdict BoxJudge::judge(const StoredHeader& row, std::string_view bytes) const {
    if (!row.is_known || row.is_empty) return Verdict::kMaybe;
    if (!traits(question_.test).is_on_boxes)
        return is_out_of_reach(row) ? Verdict::kNo : Verdict::kMaybe;
    return question_.type == Type::kGeometry ? compare_in_plane(row) : compare_on_globe(row, bytes);
}

Verdict BoxJudge::compare_in_plane(const StoredHeader& row) const {
    const std::optional<Rect> own =
        row.box || row.point ? geometry_box({question_.type, question_.test, row}) : std::nullopt;
    if (!own || !rect_) return Verdict::kMaybe;
    return holds(question_.test, *own, *rect_) ? Verdict::kYes : Verdict::kNo;
}

// A line of two points has no stored box. The one that PostGIS makes for it lies within ours.
Verdict BoxJudge::compare_on_globe(const StoredHeader& row, std::string_view bytes) const {
    if (!row.box && !row.point && !row.has_only_m && space_box_) {
        const std::optional<SpaceBox> outer = space_box_of_arcs(stored_shape(bytes));
        return !outer || outer->grown(kUnitFloatError).meets(*space_box_) ? Verdict::kMaybe
                                                                          : Verdict::kNo;
    }
    const std::optional<SpaceBox> own = space_box_of(row);
    if (!own || !space_box_) return Verdict::kMaybe;
    const double doubt = kUnitFloatError * (int{!row.box} + int{!question_.header.box});
    if (!own->grown(doubt).meets(*space_box_)) return Verdict::kNo;
    return own->grown(-doubt).meets(*space_box_) ? Verdict::kYes : Verdict::kMaybe;
}

// A point's own box need not be where the point is, and another SRID is for PostGIS to refuse.
bool BoxJudge::is_out_of_reach(const StoredHeader& row) const {
    if (row.point || row.srid != question_.header.srid) return false;
    if (prepared_.globe_condition != nullptr) {
        const std::optional<SpaceBox> box = stored_space_box(row);
        return box && !prepared_.globe_condition->may_pass(*box);
    }
    const std::optional<Rect> box = stored_rect(row);
    return box && box->outermost() < kLargestBox && prepared_.plane_region != nullptr &&
           !box->meets(prepared_.plane_region->reach());
}

Distance BoxJudge::least_distance(const StoredHeader& row) const {
    if (!row.is_known || row.is_empty || row.point || row.srid != question_.header.srid)
        return Distance(0);
    if (prepared_.globe_metric != nullptr) {
        const std::optional<SpaceBox> box = stored_space_box(row);
        return box ? prepared_.globe_metric->least_distance(*box) : Distance(0);
    }
    const std::optional<Rect> box = stored_rect(row);
    if (!box || box->outermost() >= kLargestBox || prepared_.plane_origin == nullptr)
        return Distance(0);
    return Distance(std::min(prepared_.plane_origin->least(*box, Rows::kBoxes), kLargestBox));
}

}  // namespace sfc::postgis
