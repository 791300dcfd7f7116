// PostGIS's functions that are no operation, but that a search can see through.
#pragma once

#include "postgis/catalog.h"

namespace sfc::postgis {

enum class Rule : std::uint8_t {
    // A wrapper round the indexed column; see wrappers.cpp. Its result...
    kSame,         // has the same x and y
    kCast,         // likewise, and obeys the type modifier
    kSetsSrid,     // likewise, with another SRID
    kToGeometry,   // likewise, as a geometry
    kToGeography,  // is the geography that operations already know a geometry's key to bound
    kTransforms,   // is the same if the SRIDs are, or else is between degrees and Web Mercator
    kInBox,        // lies in the box
    kExpands,      // lies within the given distance of the box
    kBuffers,      // likewise, if its style is round

    // Another way to say near or meets; see postgis/clauses/respeller.cpp.
    kX,
    kY,
    kArea,
    kLength,
    kIsEmpty,
    kIntersection,
    kRelate,
    kDisjoint,
    kSpheroidDistance,
};

// What a wrapper gives.
enum class Gives : std::uint8_t {
    kItsKind,  // whatever it was given, as valid as that was, and empty only if that was
    kPoint,    // one point, which is null, or else empty only if what it was given was
    kOutline,  // a sound shape without curves, likewise empty
    kAnything,
};

struct OtherSpelling {
    Signature signature;
    Rule rule;
    Gives gives = Gives::kAnything;

    // Its bound fails for a polygon that crosses itself, or whose hole strays from its shell.
    bool needs_sound_polygons = false;
};

// Null for any other function.
const OtherSpelling* find_spelling(Oid function);

}  // namespace sfc::postgis
