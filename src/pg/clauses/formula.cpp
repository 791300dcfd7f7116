#include "pg/clauses/formula.h"

#include <algorithm>
#include <string_view>

extern "C" {
#include "nodes/primnodes.h"
#include "nodes/value.h"
}

namespace sfc::pg {
namespace {

String* name_node(const char* name) { return makeString(pstrdup(name)); }

}  // namespace

Formula Formula::of(const Reading& reading) {
    return {
        make_list(name_node(reading.operation->name), makeInteger(list_length(reading.arguments))),
        reading.arguments, reading.operation->is_exact};
}

Formula Formula::unknown() { return {make_list(name_node("unknown")), NIL, false}; }

Formula Formula::join(Junction::Kind kind, List* parts) {
    if (list_length(parts) < 2) return parts == NIL ? Formula() : *nth<Formula>(parts, 0);
    Formula whole = {make_list(name_node(kind == Junction::Kind::kAll ? "and" : "or"))};
    for (const Formula* part : Each<Formula>(parts)) {
        whole.shape = lappend(whole.shape, part->shape);
        whole.arguments = list_concat(whole.arguments, part->arguments);
        whole.is_exact = whole.is_exact && part->is_exact;
    }
    return whole;
}

BoundFormula::BoundFormula(List* shape, List* arguments) {
    int next_argument = 0;
    build(shape, arguments, next_argument);
}

BoundFormula::BoundFormula(List* shape, List* arguments, int& next_argument) {
    build(shape, arguments, next_argument);
}

void BoundFormula::build(List* shape, List* arguments, int& next_argument) {
    check_stack_depth();
    const std::string_view name = strVal(linitial(shape));
    if (name == "and" || name == "or") {
        junction_ = make_in<Junction>(CurrentMemoryContext,
                                      name == "and" ? Junction::Kind::kAll : Junction::Kind::kAny);
        for (List* part : Each<List>(list_copy_tail(shape, 1))) {
            parts_ = lappend(parts_, copy_to_heap(BoundFormula(part, arguments, next_argument)));
        }
    } else if (name != "unknown") {
        first_argument_ = next_argument;
        end_argument_ = next_argument += intVal(lsecond(shape));
        List* own = NIL;
        for (int i = first_argument_; i < end_argument_; ++i)
            own = lappend(own, list_nth(arguments, i));
        predicate_ = find_operation(name.data()).make_predicate(own);
    }
}

const Condition& BoundFormula::bind(const Datum* values, const bool* nulls) const {
    if (predicate_ != nullptr) {
        const bool has_null = std::count(nulls + first_argument_, nulls + end_argument_, true) > 0;
        return has_null ? ConstantCondition::of(Verdict::kNo)
                        : predicate_->bind(values + first_argument_);
    }
    if (junction_ == nullptr) return ConstantCondition::of(Verdict::kMaybe);
    junction_->clear();
    for (const BoundFormula* part : Each<BoundFormula>(parts_)) {
        const Condition& condition = part->bind(values, nulls);
        guarded([&] { junction_->add(condition); });
    }
    return *junction_;
}

bool are_all_constants(List* arguments) {
    for (const Node* argument : Each<Node>(arguments)) {
        if (!IsA(argument, Const)) return false;
    }
    return true;
}

const Condition* bind_constants(List* shape, List* arguments) {
    if (!are_all_constants(arguments)) return nullptr;
    auto* values = static_cast<Datum*>(palloc(list_length(arguments) * sizeof(Datum)));
    auto* nulls = static_cast<bool*>(palloc(list_length(arguments) * sizeof(bool)));
    int i = 0;
    for (Node* argument : Each<Node>(arguments)) {
        values[i] = castNode(Const, argument)->constvalue;
        nulls[i++] = castNode(Const, argument)->constisnull;
    }
    return &BoundFormula(shape, arguments).bind(values, nulls);
}

}  // namespace sfc::pg
