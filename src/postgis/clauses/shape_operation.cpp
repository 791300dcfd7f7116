#include "postgis/clauses/shape_operation.h"

#include "postgis/catalog.h"
#include "postgis/clauses/shape_pairs.h"
#include "postgis/spellings/wrappers.h"

extern "C" {
#include "nodes/nodeFuncs.h"
}

namespace sfc::postgis {
namespace {

pg::Operation::Traits traits_of(const CallForm& form, bool is_respelled) {
    pg::Operation::Traits own;
    own.is_ordering = traits(form.test).is_ordering;
    own.is_on_source = own.is_lossy = true;
    own.matches_empty = traits(form.test).matches_empty || form.takes_geometry;
    own.reads_every_row = !traits(form.test).is_on_boxes;
    own.is_respelled = is_respelled;
    return own;
}

bool is_call_of(Node* expression, const Signature& signature) {
    return IsA(expression, FuncExpr) &&
           is_postgis_function(castNode(FuncExpr, expression)->funcid, signature);
}

// The argument of a cast from geometry to geography, and otherwise null.
Node* geometry_under_cast(Node* expression) {
    // A type modifier on the cast, as in geography(Point, 4326), only checks the result.
    if (IsA(expression, FuncExpr) && exprIsLengthCoercion(expression, nullptr))
        expression = pg::nth<Node>(castNode(FuncExpr, expression)->args, 0);
    return is_call_of(expression, {Type::kGeometry, "geography", 1})
               ? pg::without_relabeling(pg::nth<Node>(castNode(FuncExpr, expression)->args, 0))
               : nullptr;
}

// The cell of a point does not tell how far _ST_Expand() has stretched its box.
bool hides_its_box(Node* source, const pg::KeyFormat& format) {
    return !format.space().takes_any_value() &&
           is_call_of(source, {Type::kGeography, "_st_expand", 2});
}

}  // namespace

ShapeOperation::ShapeOperation(const CallForm& form, const Operation* below, bool is_respelled)
    : Operation(traits_of(form, is_respelled), below), form_(form) {}

pg::CallState* ShapeOperation::make_state(const pg::KeyFormat& format, Oid argument_type) const {
    return pg::make_in<ShapeCallState>(CurrentMemoryContext, form_, format, argument_type);
}

pg::PairJudge* ShapeOperation::make_pair_judge(const pg::PairForm& form) const {
    return pg::make_in<ShapePairs>(CurrentMemoryContext, form_, form);
}

// The key of a geometry also tells where its cast to geography is.
bool ShapeOperation::accepts(Node* operand, Node* indexed, const pg::KeyFormat& format) const {
    if (hides_its_box(operand, format) || (form_.takes_geometry && orders_on_globe(format)))
        return false;
    return equal(operand, indexed) ||
           (form_.type == Type::kGeography && equal(geometry_under_cast(operand), indexed));
}

bool ShapeOperation::unwrap(Node* operand, const pg::IndexKey& key, pg::Spelling& spelling) const {
    const std::optional<Unwrapped> found = postgis::unwrap(operand, key, spelling);
    if (!found || hides_its_box(key.source(), key.format())) return false;
    const bool needs_plane =
        form_.takes_geometry || spelling.is_planar || !spelling.derivation.is_identity();
    return (found->is_empty_only_if_source_is || !traits.matches_empty) &&
           !(needs_plane && orders_on_globe(key.format()));
}

bool ShapeOperation::is_sure_of_shapes(const pg::IndexKey& key) const {
    return form_.type == Type::kGeometry && !key.format().space().is_on_globe() &&
           (postgis::traits(form_.test).is_on_boxes || Facts::of_source(key).is_sound());
}

std::optional<pg::Radius> ShapeOperation::likely_radius(List* arguments) const {
    if (!form_.distance_at) return std::nullopt;
    return pg::constant_radius(
        pg::nth<Node>(arguments, *form_.distance_at),
        form_.type == Type::kGeometry ? pg::Radius::Unit::kPlanar : pg::Radius::Unit::kMetres);
}

}  // namespace sfc::postgis
