#include "pg/clauses/operation.h"

#include "pg/clauses/bounded_pairs.h"
#include "pg/clauses/call.h"

extern "C" {
#include "nodes/nodeFuncs.h"
#include "utils/inval.h"
#include "utils/syscache.h"
}

namespace sfc::pg {
namespace {

std::array<Operations (*)(Oid), 4> finders;
std::size_t finder_count = 0;

// The answers since any function last changed. To find one takes several looks at the catalog, and
// the planner asks about every call in every clause.
struct Answer {
    Oid function;
    Operations operations;
};
std::array<Answer, 251> answers;

}  // namespace

bool Operation::accepts(Node* operand, Node* indexed, const KeyFormat& /*format*/) const {
    return equal(operand, indexed);
}

PairJudge* Operation::make_pair_judge(const PairForm& form) const {
    return make_bounded_pairs(*this, form);
}

void register_operations(Operations (*find)(Oid function)) {
    if (finder_count == finders.size()) elog(ERROR, "too many operations in sfcindex");
    if (finder_count == 0)
        CacheRegisterSyscacheCallback(
            PROCOID, [](Datum, int, uint32) { answers = {}; }, 0);
    finders[finder_count++] = find;
}

Operations operations_of(Oid function) {
    CHECK_FOR_INTERRUPTS();
    Answer& answer = answers[function % answers.size()];
    if (answer.function == function) return answer.operations;
    Operations found = {};
    for (std::size_t i = 0; i < finder_count && !has_any(found); ++i) found = finders[i](function);
    answer = {function, found};
    return found;
}

std::optional<Radius> constant_radius(Node* length, Radius::Unit unit) {
    const double value = constant_number(length).value_or(-1);
    return value >= 0 ? std::optional(Radius{value, unit}) : std::nullopt;
}

}  // namespace sfc::pg
