#include "postgis/spellings/wrappers.h"

#include <cmath>
#include <cstring>

#include "pg/clauses/call.h"
#include "postgis/spellings/table.h"
#include "postgis/value.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/builtins.h"
}

namespace sfc::postgis {
namespace {

using Move = Derivation::Move;
using pg::nth;

constexpr std::int32_t kWebMercator = 3857;

// GEOS first simplifies a line by up to a hundredth of the buffer's distance.
constexpr double kBufferExcess = 1.02;

// The calls round the source, outermost first; none unless the first argument of each leads to it.
std::optional<List*> calls_round(Node* operand, Node* source) {
    List* calls = NIL;
    while (!equal(operand, source)) {
        if (!IsA(operand, FuncExpr) || castNode(FuncExpr, operand)->args == NIL)
            return std::nullopt;
        calls = lappend(calls, operand);
        operand = pg::without_relabeling(nth<Node>(castNode(FuncExpr, operand)->args, 0));
    }
    return calls;
}

// Whether the options of ST_Buffer are only such as keep it within its distance. With fewer than
// one segment to a quadrant, GEOS takes a mitre.
bool is_round_style(char* options) {
    char* rest = nullptr;
    for (const char* word = strtok_r(options, " ", &rest); word != nullptr;
         word = strtok_r(nullptr, " ", &rest)) {
        const std::string_view option = word;
        const bool has_segments =
            option.substr(0, 10) == "quad_segs=" && option.size() <= 14 && std::atoi(word + 10) > 0;
        if (!has_segments && option != "endcap=round" && option != "endcap=flat" &&
            option != "endcap=butt" && option != "join=round" && option != "join=bevel") {
            return false;
        }
    }
    return true;
}

// Follows the source outwards, a call at a time.
class Unwrapper {
  public:
    Unwrapper(const pg::IndexKey& key, pg::Spelling& spelling)
        : result_{Facts::of_source(key)}, spelling_(spelling) {}

    const Unwrapped& result() const { return result_; }

    bool follow(const FuncExpr* call) {
        const OtherSpelling* known = find_spelling(call->funcid);
        Facts& facts = result_.facts;
        if (known == nullptr || (known->needs_sound_polygons && !facts.has_sound_polygons()) ||
            !move(known->rule, call->args)) {
            return false;
        }
        if (known->gives == Gives::kItsKind) return true;
        spelling_.derivation.set_gives_points(known->gives == Gives::kPoint);
        if (known->gives == Gives::kPoint) facts = Facts::of_points(facts.srid);
        if (known->gives == Gives::kOutline) facts = Facts::of_outlines(facts.srid);
        if (known->gives != Gives::kAnything) return true;
        // None of these makes a curve, and only a buffer is sure to be valid.
        const bool is_buffer = known->rule == Rule::kBuffers;
        if (is_buffer || !facts.may_be_curved())
            facts = Facts::of_outlines(facts.srid);
        else
            facts.types = ~0U;
        facts.is_valid = is_buffer;
        result_.is_empty_only_if_source_is = false;
        return true;
    }

  private:
    bool move(Rule rule, const List* arguments) {
        const Const* second = pg::constant_at(arguments, 1);
        switch (rule) {
            case Rule::kSame:
                return true;
            case Rule::kCast:
                if (second != nullptr) result_.facts.obey(DatumGetInt32(second->constvalue));
                return second != nullptr;
            case Rule::kSetsSrid:
                result_.facts.srid = second != nullptr ? known_srid(second) : 0;
                return true;
            case Rule::kToGeometry:
                // Only points are bounded, so nothing else can spoil a bound. The other cast would
                // have folded onto the map whatever lay beyond it.
                spelling_.is_planar = true;
                result_.facts = Facts::of_points(result_.facts.srid);
                return !was_cast_to_geography_;
            case Rule::kToGeography:
                return was_cast_to_geography_ = true;
            case Rule::kTransforms:
                return second != nullptr && second->consttype == INT4OID &&
                       transform(known_srid(second));
            case Rule::kInBox:
                return spelling_.derivation.add(Move::kNear);
            case Rule::kExpands:
                return grow(distance_at(arguments, 1) +
                            (list_length(arguments) > 2 ? distance_at(arguments, 2) : 0));
            case Rule::kBuffers: {
                const Const* style = pg::constant_at(arguments, 2);
                return style != nullptr && style->consttype == TEXTOID &&
                       is_round_style(TextDatumGetCString(style->constvalue)) &&
                       grow(distance_at(arguments, 1) * kBufferExcess);
            }
            default:
                return false;
        }
    }

    // PostGIS changes any other number.
    static std::int32_t known_srid(const Const* number) {
        constexpr std::int32_t kLastSrid = 999999;
        const std::int32_t srid = DatumGetInt32(number->constvalue);
        return srid > 0 && srid <= kLastSrid ? srid : 0;
    }

    // NaN unless it is a constant.
    static double distance_at(const List* arguments, int place) {
        return std::abs(pg::constant_number(nth<Node>(arguments, place)).value_or(NAN));
    }

    bool grow(double distance) {
        return distance < FLT_MAX && spelling_.derivation.add(Move::kNear, distance);
    }

    // Edges that were apart may cross once their ends have moved.
    bool transform(std::int32_t to) {
        Facts& facts = result_.facts;
        const std::int32_t from = std::exchange(facts.srid, to);
        if (from == to) return to != 0;
        facts.is_valid = false;
        const bool is_forward = from == kWgs84 && to == kWebMercator;
        return (is_forward || (from == kWebMercator && to == kWgs84)) && !facts.may_be_curved() &&
               spelling_.derivation.add(is_forward ? Move::kToMercator : Move::kToDegrees);
    }

    Unwrapped result_;
    pg::Spelling& spelling_;
    bool was_cast_to_geography_ = false;
};

}  // namespace

std::optional<Unwrapped> unwrap(Node* operand, const pg::IndexKey& key, pg::Spelling& spelling) {
    const std::optional<List*> calls = calls_round(operand, key.source());
    if (!calls) return std::nullopt;
    Unwrapper unwrapper(key, spelling);
    for (int i = list_length(*calls) - 1; i >= 0; --i) {
        if (!unwrapper.follow(nth<FuncExpr>(*calls, i))) return std::nullopt;
    }
    spelling.srid = unwrapper.result().facts.srid;
    return unwrapper.result();
}

}  // namespace sfc::postgis
