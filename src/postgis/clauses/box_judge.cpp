#include "postgis/clauses/box_judge.h"

#include "postgis/format/bounds.h"

namespace sfc::postgis {
namespace {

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

Verdict judge_in_plane(const Question& question, const StoredHeader& row) {
    if (!row.box && !row.point) return Verdict::kMaybe;
    const std::optional<Rect> own = geometry_box({question.type, question.test, row});
    const std::optional<Rect> other = geometry_box(question);
    if (!own || !other) return Verdict::kMaybe;
    return holds(question.test, *own, *other) ? Verdict::kYes : Verdict::kNo;
}

// PostGIS's box of a point lies within kUnitFloatError of this one.
std::optional<SpaceBox> space_box_of(const StoredHeader& header) {
    if (header.has_only_m) return std::nullopt;
    if (header.box) return stored_space_box(header);
    if (!header.point || !is_valid(as_lon_lat(*header.point))) return std::nullopt;
    return SpaceBox().joined(to_vector(as_lon_lat(*header.point)));
}

Verdict judge_on_globe(const Question& question, const StoredHeader& row) {
    const std::optional<SpaceBox> own = space_box_of(row);
    const std::optional<SpaceBox> other = space_box_of(question.header);
    if (!own || !other) return Verdict::kMaybe;
    const double doubt = kUnitFloatError * (int{!row.box} + int{!question.header.box});
    if (!own->grown(doubt).meets(*other)) return Verdict::kNo;
    return own->grown(-doubt).meets(*other) ? Verdict::kYes : Verdict::kMaybe;
}

}  // namespace

Verdict judge_box(const Question& question, const StoredHeader& row) {
    if (!row.is_known || row.is_empty || question.header.is_empty) return Verdict::kMaybe;
    return (question.type == Type::kGeometry ? judge_in_plane : judge_on_globe)(question, row);
}

}  // namespace sfc::postgis
