#include "pg/clauses/index_qual.h"

#include <algorithm>

extern "C" {
#include "nodes/primnodes.h"
#include "nodes/value.h"
}

namespace sfc::pg {
namespace {

// The items of each List in a tree. An operation's name, or the parts, come last.
enum Item : std::uint8_t { kKind, kArgumentCount, kIsLossy, kContents };

List* make_tree(IndexQual::Kind kind, List* arguments, bool is_lossy, List* contents) {
    return list_concat(make_list(makeInteger(static_cast<int>(kind)),
                                 makeInteger(list_length(arguments)), makeBoolean(is_lossy)),
                       contents);
}

}  // namespace

IndexQual IndexQual::of(const Call& call) {
    return {make_tree(Kind::kOperation, call.arguments, call.operation->is_lossy(),
                      make_list(makeString(pstrdup(call.operation->name)))),
            call.arguments};
}

IndexQual IndexQual::recheck() { return {make_tree(Kind::kRecheck, NIL, true, NIL), NIL}; }

IndexQual IndexQual::join(Kind kind, List* parts) {
    if (list_length(parts) < 2) return parts == NIL ? IndexQual() : *nth<IndexQual>(parts, 0);
    List* trees = NIL;
    List* arguments = NIL;
    bool is_lossy = false;
    for (const IndexQual* part : Each<IndexQual>(parts)) {
        trees = lappend(trees, part->tree);
        arguments = list_concat(arguments, part->arguments);
        is_lossy = is_lossy || part->is_lossy();
    }
    return {make_tree(kind, arguments, is_lossy, trees), arguments};
}

bool IndexQual::is_lossy() const { return !empty() && boolVal(list_nth(tree, kIsLossy)); }

IndexQual::Kind IndexQual::kind() const { return static_cast<Kind>(intVal(list_nth(tree, kKind))); }

const Operation& IndexQual::operation() const {
    return find_operation(strVal(list_nth(tree, kContents)));
}

List* IndexQual::parts() const {
    List* parts = NIL;
    int next_argument = 0;
    for (List* subtree : Each<List>(list_copy_tail(tree, kContents))) {
        IndexQual part = {subtree};
        for (int i = intVal(list_nth(subtree, kArgumentCount)); i > 0; --i)
            part.arguments = lappend(part.arguments, list_nth(arguments, next_argument++));
        parts = lappend(parts, copy_to_heap(part));
    }
    return parts;
}

IndexQualState::IndexQualState(const IndexQual& qual, const KeyFormat& format)
    : argument_count_(list_length(qual.arguments)) {
    check_stack_depth();
    const IndexQual::Kind kind = qual.kind();
    if (kind == IndexQual::Kind::kOperation) {
        predicate_ = qual.operation().make_predicate(format, qual.arguments);
    } else if (kind != IndexQual::Kind::kRecheck) {
        junction_ = make_in<Junction>(CurrentMemoryContext, kind == IndexQual::Kind::kAnd
                                                                ? Junction::Kind::kAll
                                                                : Junction::Kind::kAny);
        for (const IndexQual* part : Each<IndexQual>(qual.parts()))
            parts_ = lappend(parts_, copy_to_heap(IndexQualState(*part, format)));
    }
}

const Condition& IndexQualState::bind(const Datum* values, const bool* nulls) const {
    if (predicate_ != nullptr) {
        const bool has_null = std::count(nulls, nulls + argument_count_, true) > 0;
        return has_null ? ConstantCondition::of(Verdict::kNo) : predicate_->bind(values);
    }
    if (junction_ == nullptr) return ConstantCondition::of(Verdict::kMaybe);
    junction_->clear();
    for (const IndexQualState* part : Each<IndexQualState>(parts_)) {
        const Condition& condition = part->bind(values, nulls);
        guarded([&] { junction_->add(condition); });
        values += part->argument_count_;
        nulls += part->argument_count_;
    }
    return *junction_;
}

bool are_all_constants(List* arguments) {
    for (const Node* argument : Each<Node>(arguments)) {
        if (!IsA(argument, Const)) return false;
    }
    return true;
}

const Condition* bind_constants(const IndexQual& qual, const KeyFormat& format) {
    if (!are_all_constants(qual.arguments)) return nullptr;
    auto* values = static_cast<Datum*>(palloc(list_length(qual.arguments) * sizeof(Datum)));
    auto* nulls = static_cast<bool*>(palloc(list_length(qual.arguments) * sizeof(bool)));
    int i = 0;
    for (Node* argument : Each<Node>(qual.arguments)) {
        values[i] = castNode(Const, argument)->constvalue;
        nulls[i++] = castNode(Const, argument)->constisnull;
    }
    return &IndexQualState(qual, format).bind(values, nulls);
}

}  // namespace sfc::pg
