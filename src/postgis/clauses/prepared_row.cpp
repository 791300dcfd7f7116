#include "postgis/clauses/prepared_row.h"

#include "core/key/format/globe_key.h"

namespace sfc::postgis {

PreparedRow::PreparedRow(const Question& question)
    : bytes_(question.bytes),
      question_(question),
      space_(question.type == Type::kGeometry ? KeySpace::plane() : KeySpace::globe()),
      row_judge_(question_, prepared_, space_) {
    question_.bytes = bytes_;
    question_.prepare(space_, prepared_);
}

Verdict PreparedRow::judge_point(Vec2 p) {
    if (question_.type == Type::kGeography)
        return prepared_.condition->judge_key(globe_key(as_lon_lat(p)));
    if (prepared_.plane_region == nullptr) return Verdict::kMaybe;
    if (!grid_) grid_.emplace(*prepared_.plane_region, 2 * sizeof(*this) + bytes_.size());
    return grid_->judge(p);
}

Verdict PreparedRow::judge_shape(Datum value) {
    return row_judge_.judge({value, nullptr, {}}, Verdict::kMaybe);
}

}  // namespace sfc::postgis
