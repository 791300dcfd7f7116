// The box under which a join files a PostGIS value, or looks for its partners.
#pragma once

#include "core/plane/contact.h"
#include "pg/clauses/pair_judge.h"
#include "postgis/clauses/question.h"

namespace sfc::postgis {

struct JoinBounds {
    std::optional<SpaceBox> box;  // as PairJudge wants it, before any distance

    // If all of PostGIS's methods take the value to be just where these positions are. On the
    // globe, only a point is.
    std::optional<SimpleShape> simple = std::nullopt;
};

// `value` has the call's type and test, and all its bytes unless its stored box will do. Call it
// inside guarded().
JoinBounds join_bounds(const Question& value);

// Whether a stored box will not do. Most functions compare the boxes first, but distances do not.
inline bool goes_by_vertices(Type type, Test test) {
    return type == Type::kGeometry && !traits(test).is_on_boxes &&
           (traits(test).takes_distance || traits(test).is_ordering || test == Test::kMayMeet);
}

}  // namespace sfc::postgis
