#include "pg/clauses/index_qual.h"

#include <cstring>

#include "pg/server/compat.h"

extern "C" {
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
}

namespace sfc::pg {
namespace {

// A packed qual is a List of a bigint, any spelling as a bytea, and then the arguments or the
// packed parts. From the top, the bigint has the function, and a byte each for whether there is a
// spelling, the position, is_below and the kind.
Const* pack_header(const IndexQual& qual) {
    const uint64 bits = uint64{qual.id.function} << 32 | int{qual.spelling != nullptr} << 24 |
                        qual.id.position << 16 | int{qual.id.is_below} << 8 |
                        static_cast<int>(qual.kind);
    return makeConst(INT8OID, -1, InvalidOid, sizeof(int64), UInt64GetDatum(bits), false, true);
}

Const* pack_spelling(const Spelling& spelling) {
    static_assert(std::is_trivially_copyable_v<Spelling>);
    auto* bytes = static_cast<bytea*>(palloc(VARHDRSZ + sizeof(Spelling)));
    SET_VARSIZE(bytes, VARHDRSZ + sizeof(Spelling));
    std::memcpy(VARDATA(bytes), &spelling, sizeof(Spelling));
    return makeConst(BYTEAOID, -1, InvalidOid, -1, PointerGetDatum(bytes), false, false);
}

const Spelling* unpack_spelling(const Const* packed) {
    Spelling spelling;
    std::memcpy(&spelling, VARDATA(DatumGetByteaP(packed->constvalue)), sizeof(Spelling));
    return palloc_copy(spelling);
}

// Each part is tried with the last one before it that could be fused at all.
List* with_calls_fused(List* parts) {
    List* kept = NIL;
    int last = -1;
    for (const IndexQual* part : Each<IndexQual>(parts)) {
        const IndexQual* both = last >= 0 ? nth<IndexQual>(kept, last)->fused_with(*part) : nullptr;
        if (both != nullptr) {
            lfirst(list_nth_cell(kept, last)) = const_cast<IndexQual*>(both);
            continue;
        }
        if (part->is_fusable()) last = list_length(kept);
        kept = append(kept, part);
    }
    return kept;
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

const IndexQual* IndexQual::call(Kind kind, OperationId id, List* arguments,
                                 const Spelling* spelling) {
    const Operation* operation = id.find();
    if (operation == nullptr) elog(ERROR, "function %u is unknown to sfcindex", id.function);
    IndexQual qual = {kind, id, operation, arguments, spelling};
    qual.is_respelled = spelling != nullptr;
    qual.is_lossy =
        operation->traits.is_lossy || (qual.is_respelled && !operation->traits.is_ordering);
    qual.matches_empty = operation->traits.matches_empty;
    qual.reads_every_row = operation->traits.reads_every_row;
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
    if (parts == NIL) return nullptr;
    if (kind == Kind::kAnd && list_length(parts) > 1) parts = with_calls_fused(parts);
    if (kind != Kind::kCandidates && list_length(parts) == 1) return nth<IndexQual>(parts, 0);
    IndexQual qual = {kind};
    qual.parts = parts;
    for (const IndexQual* part : Each<IndexQual>(parts)) {
        qual.is_lossy |= part->is_lossy;
        qual.matches_empty |= part->matches_empty;
        qual.reads_every_row |= part->reads_every_row && kind != Kind::kCandidates;
        qual.is_respelled |= part->is_respelled && kind != Kind::kCandidates;
        qual.has_recheck_part |= part->has_recheck_part;
        qual.has_null_test |= part->has_null_test;
        qual.is_constant &= part->is_constant;
    }
    return palloc_copy(qual);
}

const IndexQual* IndexQual::fused_with(const IndexQual& other) const {
    if (!is_fusable() || !other.is_fusable() || operation != other.operation ||
        !spelling->has_same_operand(*other.spelling)) {
        return nullptr;
    }
    List* both = operation->fuse(arguments, other.arguments);
    return both != NIL ? called_with(both) : nullptr;
}

List* IndexQual::all_arguments() const {
    List* all = NIL;
    collect_arguments(*this, all);
    return all;
}

List* IndexQual::pack(const IndexQual* qual) {
    if (qual == nullptr) return NIL;
    check_stack_depth();
    List* packed = make_list(pack_header(*qual));
    if (qual->spelling != nullptr) packed = lappend(packed, pack_spelling(*qual->spelling));
    packed = list_concat(packed, qual->arguments);
    for (const IndexQual* part : Each<IndexQual>(qual->parts)) packed = lappend(packed, pack(part));
    return packed;
}

const IndexQual* IndexQual::unpack(List* packed) {
    if (packed == NIL) return nullptr;
    check_stack_depth();
    const uint64 bits = DatumGetUInt64(linitial_node(Const, packed)->constvalue);
    const auto kind = static_cast<Kind>(bits & 0xFF);
    const OperationId id = {static_cast<Oid>(bits >> 32), static_cast<int>(bits >> 16 & 0xFF),
                            (bits >> 8 & 0xFF) != 0};
    if ((bits >> 24 & 0xFF) != 0)
        return call(kind, id, list_copy_tail(packed, 2),
                    unpack_spelling(lsecond_node(Const, packed)));
    List* rest = list_copy_tail(packed, 1);
    if (OidIsValid(id.function)) return call(kind, id, rest);
    if (rest == NIL) return bare(kind);
    List* parts = NIL;
    for (List* part : Each<List>(rest)) parts = append(parts, unpack(part));
    return join(kind, parts);
}

}  // namespace sfc::pg
