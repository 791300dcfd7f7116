// From an operand such as ST_Centroid(ST_Transform(geom, 3857)) to the column that it is made from.
#pragma once

#include "postgis/spellings/facts.h"

namespace sfc::postgis {

struct Unwrapped {
    Facts facts;  // of the operand
    bool is_empty_only_if_source_is = true;
};

// None unless the operand is the key's source, within wrappers that all have a certain bound. It
// fills in the part of `spelling` that describes the operand.
std::optional<Unwrapped> unwrap(Node* operand, const pg::IndexKey& key, pg::Spelling& spelling);

}  // namespace sfc::postgis
