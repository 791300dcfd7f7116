#include "pg/clauses/operation.h"

#include <array>
#include <cmath>
#include <cstring>

extern "C" {
#include "access/transam.h"
#include "nodes/nodeFuncs.h"
}

namespace sfc::pg {
namespace {

std::array<const Dialect*, 2> dialects;
std::size_t dialect_count = 0;

Span<const Dialect*> registered_dialects() { return {dialects.data(), dialect_count}; }

}  // namespace

void register_dialect(const Dialect& dialect) {
    if (dialect_count == dialects.size()) elog(ERROR, "too many dialects in sfcindex");
    dialects[dialect_count++] = &dialect;
}

Reading* Dialect::reading(const Operation& operation, List* arguments, int position) const {
    return copy_to_heap(Reading{this, &operation, nth<Node>(arguments, position),
                                list_delete_nth_cell(list_copy(arguments), position)});
}

List* read_expression(Node* expression) {
    Oid function = InvalidOid;
    List* arguments = NIL;
    if (IsA(expression, FuncExpr)) {
        function = castNode(FuncExpr, expression)->funcid;
        arguments = castNode(FuncExpr, expression)->args;
    } else if (IsA(expression, OpExpr) &&
               castNode(OpExpr, expression)->opno >= FirstNormalObjectId) {
        set_opfuncid(castNode(OpExpr, expression));
        function = castNode(OpExpr, expression)->opfuncid;
        arguments = castNode(OpExpr, expression)->args;
    }
    if (function < FirstNormalObjectId) return NIL;
    for (const Dialect* dialect : registered_dialects()) {
        if (List* readings = dialect->read(function, arguments)) return readings;
    }
    return NIL;
}

const Operation& find_operation(const char* name) {
    for (const Dialect* dialect : registered_dialects()) {
        for (const Operation& operation : dialect->operations) {
            if (std::strcmp(operation.name, name) == 0) return operation;
        }
    }
    elog(ERROR, "unknown sfcindex operation \"%s\"", name);
    pg_unreachable();
}

double likely_circle_size(Node* radius, double metres_per_unit) {
    if (!IsA(radius, Const) || castNode(Const, radius)->constisnull) return kUnknownSize;
    const double angle =
        DatumGetFloat8(castNode(Const, radius)->constvalue) * metres_per_unit / kEarthRadius;
    if (!(angle >= 0)) return kUnknownSize;
    return 4 * kPi * std::pow(std::sin(std::min(angle, kPi) / 2), 2);
}

}  // namespace sfc::pg
