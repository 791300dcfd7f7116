#include "pg/clauses/index_qual.h"

#include <algorithm>

extern "C" {
#include "nodes/nodeFuncs.h"
#include "nodes/value.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
}

namespace sfc::pg {
namespace {

// The items of each List in a tree. An operation's name, or the parts, come last.
enum Item : std::uint8_t { kKind, kArgumentCount, kFlags, kContents };

// A junction has those of all its parts.
enum Flag : std::uint8_t {
    kIsLossy = 1,
    kHasRecheckPart = 2,
    kMatchesEmpty = 4,
    kChecksSource = 8
};

List* make_tree(IndexQual::Kind kind, List* arguments, int flags, List* contents) {
    return list_concat(make_list(makeInteger(static_cast<int>(kind)),
                                 makeInteger(list_length(arguments)), makeInteger(flags)),
                       contents);
}

int flags_of(List* tree) { return tree == NIL ? 0 : intVal(list_nth(tree, kFlags)); }

}  // namespace

IndexQual IndexQual::of(const Call& call, Kind kind) {
    const Operation& operation = *call.operation;
    const int flags = (operation.is_lossy ? kIsLossy : 0) |
                      (operation.matches_empty ? kMatchesEmpty : 0) |
                      (operation.checks_source ? kChecksSource : 0);
    return {make_tree(kind, call.arguments, flags, make_list(makeString(pstrdup(operation.name)))),
            call.arguments};
}

IndexQual IndexQual::recheck() {
    return {make_tree(Kind::kRecheck, NIL, kIsLossy | kHasRecheckPart, NIL), NIL};
}

IndexQual IndexQual::join(Kind kind, List* parts) {
    if (list_length(parts) < 2) return parts == NIL ? IndexQual() : *nth<IndexQual>(parts, 0);
    List* trees = NIL;
    List* arguments = NIL;
    int flags = 0;
    for (const IndexQual* part : Each<IndexQual>(parts)) {
        trees = lappend(trees, part->tree);
        arguments = list_concat(arguments, part->arguments);
        flags |= flags_of(part->tree);
    }
    return {make_tree(kind, arguments, flags, trees), arguments};
}

bool IndexQual::is_lossy() const { return (flags_of(tree) & kIsLossy) != 0; }
bool IndexQual::has_recheck_part() const { return (flags_of(tree) & kHasRecheckPart) != 0; }
bool IndexQual::matches_empty() const { return (flags_of(tree) & kMatchesEmpty) != 0; }
bool IndexQual::checks_source() const { return (flags_of(tree) & kChecksSource) != 0; }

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
    : binding_{format, InvalidOid},
      context_(CurrentMemoryContext),
      kind_(qual.kind()),
      argument_count_(list_length(qual.arguments)) {
    check_stack_depth();
    switch (qual.kind()) {
        case IndexQual::Kind::kUnless:
            unless_ = make_in<std::optional<Unless>>(context_);
            [[fallthrough]];
        case IndexQual::Kind::kOperation:
            binding_.argument_type = getBaseType(exprType(nth<Node>(qual.arguments, 0)));
            predicates_ = make_list(qual.operation().make_predicate(binding_));
            break;
        case IndexQual::Kind::kAny:
            binding_.argument_type =
                getBaseType(get_base_element_type(exprType(nth<Node>(qual.arguments, 0))));
            operation_ = &qual.operation();
            union_ = make_in<Union>(context_, format.layout());
            break;
        case IndexQual::Kind::kAnd:
        case IndexQual::Kind::kOr:
            junction_ = make_in<Junction>(context_, qual.kind() == IndexQual::Kind::kAnd
                                                        ? Junction::Kind::kAll
                                                        : Junction::Kind::kAny);
            for (const IndexQual* part : Each<IndexQual>(qual.parts()))
                parts_ = lappend(parts_, copy_to_heap(IndexQualState(*part, format)));
            break;
        case IndexQual::Kind::kRecheck:
            break;
    }
}

const Condition& IndexQualState::bind(const Datum* values, const bool* nulls) {
    source_check_ = {};
    if (junction_ != nullptr) return bind_parts(values, nulls);
    has_null_argument_ = std::count(nulls, nulls + argument_count_, true) > 0;
    if (has_null_argument_) return ConstantCondition::of(Verdict::kNo);
    if (union_ != nullptr) return bind_elements(values[0]);
    if (predicates_ == NIL) return ConstantCondition::of(Verdict::kMaybe);
    Predicate& predicate = *nth<Predicate>(predicates_, 0);
    const Condition& condition = predicate.bind(values);
    if (unless_ != nullptr) return unless_->emplace(condition, binding_.format.layout());
    source_check_ = predicate.source_check();
    return condition;
}

const Condition& IndexQualState::bind_parts(const Datum* values, const bool* nulls) {
    junction_->clear();
    for (IndexQualState* part : Each<IndexQualState>(parts_)) {
        const Condition& condition = part->bind(values, nulls);
        guarded([&] { junction_->add(condition); });
        source_check_ = source_check_.joined(part->source_check());
        values += part->argument_count_;
        nulls += part->argument_count_;
    }
    return *junction_;
}

const Condition& IndexQualState::bind_elements(Datum array) {
    union_->clear();
    int count = 0;
    Datum element = 0;
    bool is_null = false;
    for (ArrayIterator each = array_create_iterator(DatumGetArrayTypeP(array), 0, nullptr);
         array_iterate(each, &element, &is_null);) {
        CHECK_FOR_INTERRUPTS();
        if (is_null) continue;
        if (count == list_length(predicates_)) {
            MemoryContext caller = MemoryContextSwitchTo(context_);
            predicates_ = lappend(predicates_, operation_->make_predicate(binding_));
            MemoryContextSwitchTo(caller);
        }
        Predicate& predicate = *nth<Predicate>(predicates_, count++);
        const Condition& condition = predicate.bind(&element);
        guarded([&] { union_->add(condition); });
        source_check_ = source_check_.joined(predicate.source_check());
    }
    guarded([&] { union_->finish(); });
    return *union_;
}

// The key's yes to an "and" is a yes to each of its parts, but that to an "or" is not.
Verdict IndexQualState::judge_row(const SourceRow& row, Verdict by_key) {
    if (has_null_argument_) return Verdict::kNo;
    if (kind_ == IndexQual::Kind::kOperation)
        return nth<Predicate>(predicates_, 0)->judge_row(row, by_key);
    if (kind_ == IndexQual::Kind::kUnless) return Verdict::kYes;
    if (junction_ == nullptr) return Verdict::kMaybe;
    const bool is_and = kind_ == IndexQual::Kind::kAnd;
    const Verdict decisive = is_and ? Verdict::kNo : Verdict::kYes;
    Verdict whole = is_and ? Verdict::kYes : Verdict::kNo;
    for (IndexQualState* part : Each<IndexQualState>(parts_)) {
        const Verdict own = part->judge_row(row, is_and ? by_key : Verdict::kMaybe);
        if (own == decisive) return own;
        if (own == Verdict::kMaybe) whole = own;
    }
    return whole;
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
