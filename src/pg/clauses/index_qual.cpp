#include "pg/clauses/index_qual.h"

extern "C" {
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
}

namespace sfc::pg {
namespace {

// A packed qual is a List of a bigint, and then the arguments or the packed parts. From the top,
// the bigint has the function, and a byte each for the position, is_below and the kind.
Const* pack_header(const IndexQual& qual) {
    const uint64 bits = uint64{qual.id.function} << 24 | qual.id.position << 16 |
                        int{qual.id.is_below} << 8 | static_cast<int>(qual.kind);
    return makeConst(INT8OID, -1, InvalidOid, sizeof(int64), UInt64GetDatum(bits), false, true);
}

void collect_arguments(const IndexQual& qual, List*& all) {
    check_stack_depth();
    all = list_concat(all, qual.arguments);
    for (const IndexQual* part : Each<IndexQual>(qual.parts)) collect_arguments(*part, all);
}

}  // namespace

const Operation* OperationId::find() const {
    const Operation* operation = operations_of(function)[position];
    return operation != nullptr && is_below ? operation->below : operation;
}

const IndexQual* IndexQual::call(Kind kind, OperationId id, List* arguments) {
    const Operation* operation = id.find();
    if (operation == nullptr) elog(ERROR, "function %u is unknown to sfcindex", id.function);
    IndexQual qual = {kind, id, operation, arguments};
    qual.is_lossy = operation->traits.is_lossy;
    qual.matches_empty = operation->traits.matches_empty;
    qual.reads_every_row = operation->traits.reads_every_row && kind != Kind::kUnless;
    for (const Node* argument : Each<Node>(arguments)) qual.is_constant &= IsA(argument, Const);
    return palloc_copy(qual);
}

const IndexQual* IndexQual::bare(Kind kind) {
    IndexQual qual = {kind};
    qual.is_lossy = true;
    qual.has_recheck_part = kind == Kind::kRecheck;
    qual.has_null_test = kind != Kind::kRecheck;
    return palloc_copy(qual);
}

const IndexQual* IndexQual::join(Kind kind, List* parts) {
    if (list_length(parts) < 2) return parts == NIL ? nullptr : nth<IndexQual>(parts, 0);
    IndexQual qual = {kind};
    qual.parts = parts;
    for (const IndexQual* part : Each<IndexQual>(parts)) {
        qual.is_lossy |= part->is_lossy;
        qual.matches_empty |= part->matches_empty;
        qual.reads_every_row |= part->reads_every_row;
        qual.has_recheck_part |= part->has_recheck_part;
        qual.has_null_test |= part->has_null_test;
        qual.is_constant &= part->is_constant;
    }
    return palloc_copy(qual);
}

List* IndexQual::all_arguments() const {
    List* all = NIL;
    collect_arguments(*this, all);
    return all;
}

List* IndexQual::pack(const IndexQual* qual) {
    if (qual == nullptr) return NIL;
    check_stack_depth();
    List* packed = list_concat(make_list(pack_header(*qual)), qual->arguments);
    for (const IndexQual* part : Each<IndexQual>(qual->parts)) packed = lappend(packed, pack(part));
    return packed;
}

const IndexQual* IndexQual::unpack(List* packed) {
    if (packed == NIL) return nullptr;
    check_stack_depth();
    const uint64 bits = DatumGetUInt64(linitial_node(Const, packed)->constvalue);
    const auto kind = static_cast<Kind>(bits & 0xFF);
    const OperationId id = {static_cast<Oid>(bits >> 24), static_cast<int>(bits >> 16 & 0xFF),
                            (bits >> 8 & 0xFF) != 0};
    List* rest = list_copy_tail(packed, 1);
    if (OidIsValid(id.function)) return call(kind, id, rest);
    if (rest == NIL) return bare(kind);
    List* parts = NIL;
    for (List* part : Each<List>(rest)) parts = append(parts, unpack(part));
    return join(kind, parts);
}

}  // namespace sfc::pg
