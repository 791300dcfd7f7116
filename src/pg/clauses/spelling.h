// How an expression differs from the plain call of an operation that it is searched for by.
#pragma once

#include "core/lonlat/derivation.h"
#include "core/search/metric.h"

namespace sfc::pg {

// Such a call only has to hold every match, since the user's own clause is tested on each row. It
// is plain data, which a plan can carry.
struct Spelling {
    Scale scale;  // of the distance, or whatever else is compared with a limit

    // From the key's source to the operand.
    Derivation derivation;
    bool is_planar = false;  // the source is on the globe, but the operand was made in a plane
    std::int32_t srid = 0;   // of the operand, if that is known

    // For a negated call: a key's yes holds for a line or a polygon too, and not only for a point.
    bool trusts_shapes = false;

    bool has_same_operand(const Spelling& other) const {
        return derivation == other.derivation && is_planar == other.is_planar;
    }
};

}  // namespace sfc::pg
