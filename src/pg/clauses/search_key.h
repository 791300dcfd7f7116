// A column or expression of cells, and the clauses that a search on it can answer.
#pragma once

#include "core/search/key_page.h"
#include "pg/clauses/formula.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

class SearchKey {
  public:
    // `expression` is in terms of `rel`.
    SearchKey(PlannerInfo* root, RelOptInfo* rel, Node* expression)
        : root_(root), rel_(rel), expression_(expression) {}

    Node* expression() const { return expression_; }

    // From the type modifier, or from the call that computes the key.
    KeyLevel level();

    // Empty unless the clause is false or null wherever the formula says no.
    Formula formula_for(Node* clause);

    // Null unless `expression` is a distance from the key.
    const Reading* ordering_for(Node* expression) { return read(expression, true); }

  private:
    const Reading* read(Node* expression, bool wants_ordering);
    bool is_operand(const Reading& reading);
    Node* definition();

    PlannerInfo* root_;
    RelOptInfo* rel_;
    Node* expression_;
    Node* definition_ = nullptr;
};

// Whether `expression` has one value throughout a scan of `rel`, and the scan can compute it. A
// sort key may have parts that only a later step can: aggregates, window functions and sets.
bool is_fixed_during_scan(PlannerInfo* root, const RelOptInfo* rel, Node* expression);

// A quick test: whether the clause calls any function that a dialect knows.
bool mentions_an_operation(Node* clause);

// The level that a call of sfc_encode() or sfc_parent() is given as its last argument.
KeyLevel level_argument(Node* expression);

Node* without_relabeling(Node* expression);

}  // namespace sfc::pg
