// Every rewriting, with the reason why it holds every match. Scaled distances, "= 0" and NOT are
// the same for all operations, and are in pg/clauses/reading.h.
//
// A row's key follows its stored box, which leaves out a polygon's holes. Each function is strict.
#include "postgis/spellings/table.h"

#include <array>
#include <utility>

extern "C" {
#include "access/transam.h"
#include "utils/inval.h"
#include "utils/syscache.h"
}

namespace sfc::postgis {
namespace {

constexpr Type kGeometry = Type::kGeometry;
constexpr Type kGeography = Type::kGeography;
constexpr bool kIfSound = true;

// NOLINTNEXTLINE(modernize-avoid-c-arrays): no count to keep up
constexpr OtherSpelling kSpellings[] = {
    // A type modifier checks the value, and may fill in its SRID or make a multiple of it.
    {{kGeometry, "geometry", 3}, Rule::kCast, Gives::kItsKind},
    {{kGeography, "geography", 3}, Rule::kCast, Gives::kItsKind},
    // Only the header changes.
    {{kGeometry, "st_setsrid", 2}, Rule::kSetsSrid, Gives::kItsKind},
    {{kGeography, "st_setsrid", 2}, Rule::kSetsSrid, Gives::kItsKind},
    // The same vertices, with or without a z, in a multiple, or in the other direction.
    {{kGeometry, "st_force2d", 1}, Rule::kSame, Gives::kItsKind},
    {{kGeometry, "st_force3dz", 2}, Rule::kSame, Gives::kItsKind},
    {{kGeometry, "st_multi", 1}, Rule::kSame, Gives::kItsKind},
    {{kGeometry, "st_reverse", 1}, Rule::kSame, Gives::kItsKind},
    {{kGeometry, "st_forcerhr", 1}, Rule::kSame, Gives::kItsKind},
    {{kGeometry, "st_forcepolygoncw", 1}, Rule::kSame, Gives::kItsKind},
    // The vertices stay, but the edges bend. So either cast bounds only points, and every other row
    // is tested.
    {{kGeography, "geometry", 1}, Rule::kToGeometry, Gives::kItsKind},
    {{kGeometry, "geography", 1}, Rule::kToGeography, Gives::kItsKind},
    // To its own SRID it returns its argument. Web Mercator takes a box to a box, but for vertices
    // beyond 180 degrees, which wrap round. An arc is drawn anew through its three points, and may
    // then reach anywhere.
    {{kGeometry, "st_transform", 2}, Rule::kTransforms, Gives::kItsKind},

    // A vertex, or a point of an edge.
    {{kGeometry, "st_startpoint", 1}, Rule::kInBox, Gives::kPoint},
    {{kGeometry, "st_endpoint", 1}, Rule::kInBox, Gives::kPoint},
    {{kGeometry, "st_pointn", 2}, Rule::kInBox, Gives::kPoint},
    {{kGeometry, "st_lineinterpolatepoint", 2}, Rule::kInBox, Gives::kPoint},
    // A mean of its points, but only while no part of a polygon counts as negative area.
    {{kGeometry, "st_centroid", 1}, Rule::kInBox, Gives::kPoint, kIfSound},
    // A point between two edges, either of which may be a hole's.
    {{kGeometry, "st_pointonsurface", 1}, Rule::kInBox, Gives::kPoint, kIfSound},
    // The box itself, computed as the stored one was.
    {{kGeometry, "st_envelope", 1}, Rule::kInBox, Gives::kOutline},
    {{kGeometry, "st_expand", 2}, Rule::kExpands, Gives::kOutline},
    {{kGeometry, "st_expand", 5}, Rule::kExpands, Gives::kOutline},
    // Some of its own parts, in which a hole stays a hole.
    {{kGeometry, "st_exteriorring", 1}, Rule::kInBox},
    {{kGeometry, "st_geometryn", 2}, Rule::kInBox},
    {{kGeometry, "st_collectionextract", 1}, Rule::kInBox},
    {{kGeometry, "st_collectionextract", 2}, Rule::kInBox},
    {{kGeometry, "st_linesubstring", 3}, Rule::kInBox},
    // Made of its vertices, among which are those of its holes.
    {{kGeometry, "st_boundary", 1}, Rule::kInBox, Gives::kAnything, kIfSound},
    {{kGeometry, "st_convexhull", 1}, Rule::kInBox, Gives::kOutline, kIfSound},
    {{kGeometry, "st_simplify", 2}, Rule::kInBox, Gives::kAnything, kIfSound},
    {{kGeometry, "st_simplify", 3}, Rule::kInBox, Gives::kAnything, kIfSound},
    {{kGeometry, "st_simplifypreservetopology", 2}, Rule::kInBox, Gives::kAnything, kIfSound},
    // GEOS draws round joins and caps within the distance of each edge, a hole's too. A mitre and a
    // square cap reach farther.
    {{kGeometry, "st_buffer", 3}, Rule::kBuffers, Gives::kAnything, kIfSound},

    // A limit on a coordinate is a half of the plane, and four of them are a window. PostGIS
    // refuses
    // any row but a point.
    {{kGeometry, "st_x", 1}, Rule::kX},
    {{kGeometry, "st_y", 1}, Rule::kY},
    // A shape has no more area than its box, unless it covers some place twice.
    {{kGeometry, "st_area", 1}, Rule::kArea},
    // What two shapes have in common is empty unless their boxes meet, so it has no area or length.
    // A grid could snap them together.
    {{kGeometry, "st_intersection", 3}, Rule::kIntersection},
    {{kGeometry, "st_length", 1}, Rule::kLength},
    {{kGeometry, "st_isempty", 1}, Rule::kIsEmpty},
    // A pattern that wants a point in the interior or the boundary of both needs their boxes to
    // meet.
    {{kGeometry, "st_relate", 3}, Rule::kRelate},
    // It is NOT ST_Intersects.
    {{kGeometry, "st_disjoint", 2}, Rule::kDisjoint},
    // Between points it is the distance of their casts to geography. To an empty value it is -1.
    {{kGeometry, "st_distancespheroid", 2}, Rule::kSpheroidDistance},
    {{kGeometry, "st_distancespheroid", 3}, Rule::kSpheroidDistance},
};

// The answers since any function last changed.
struct Answer {
    Oid function;
    const OtherSpelling* spelling;
};
std::array<Answer, 251> answers;

const OtherSpelling* look_up(Oid function) {
    const std::optional<Signature> signature = signature_of(function);
    for (const OtherSpelling& spelling : kSpellings) {
        if (signature == spelling.signature && is_postgis_function(function, spelling.signature))
            return &spelling;
    }
    return nullptr;
}

}  // namespace

const OtherSpelling* find_spelling(Oid function) {
    if (function < FirstNormalObjectId) return nullptr;
    static bool is_watching = false;
    if (!std::exchange(is_watching, true))
        CacheRegisterSyscacheCallback(
            PROCOID, [](Datum, int, uint32) { answers = {}; }, 0);
    Answer& answer = answers[function % answers.size()];
    if (answer.function != function) answer = {function, look_up(function)};
    return answer.spelling;
}

}  // namespace sfc::postgis
