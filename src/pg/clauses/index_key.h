// A column or expression of keys, and the clauses that a search on it can answer.
#pragma once

#include <unordered_map>

#include "pg/clauses/reading.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace sfc::pg {

// sfc_parent(key, argument) or sfc_bucket(key, argument). Neither ever decreases with the key.
struct BucketCall {
    Expr* expression = nullptr;
    Oid function = InvalidOid;  // invalid if the expression is the key itself
    Expr* argument = nullptr;
};

class IndexKey {
  public:
    // `expression` is an index column or a partition key, in terms of `rel`.
    IndexKey(PlannerInfo* root, RelOptInfo* rel, Node* expression);

    PlannerInfo* root() const { return root_; }
    RelOptInfo* rel() const { return rel_; }
    Node* expression() const { return expression_; }
    const KeyFormat& format() const { return format_; }

    // The value whose place the key gives; null if that is not known.
    Node* source() const { return source_; }

    // True of a column of sfc_key that nothing is known to compute. A scan would miss some of
    // those.
    bool may_hold_any_bits() const;

    // Null unless the clause is false or null wherever the result says no. Each clause, and each
    // arm of an OR, is matched only once.
    const IndexQual* match(const RestrictInfo* clause) const;

    // Null unless `expression` is a distance that the key can order by.
    const IndexQual* match_ordering(Node* expression) const;

    // None unless `expression` is the key, or a bucket of it that the scan can compute.
    std::optional<BucketCall> match_bucket(Node* expression) const;

  private:
    const IndexQual* match_anew(Node* clause) const;
    const IndexQual* match_junction(const BoolExpr* junction) const;
    const IndexQual* match_readings(List* readings) const;
    const IndexQual* match_reading(const Reading& reading) const;

    PlannerInfo* root_;
    RelOptInfo* rel_;
    Node* expression_;
    Node* source_ = nullptr;
    KeyFormat format_;
    std::unordered_map<const RestrictInfo*, const IndexQual*>* matches_;
};

// Whether the query reads nothing but `rel`, or the table that it is a part of.
bool is_only_table(const PlannerInfo* root, const RelOptInfo* rel);

// Whether `expression` has one value throughout a scan of `rel`, and the scan can compute it. A
// sort key may have parts that only a later step can: aggregates, window functions and sets.
bool is_fixed_during_scan(PlannerInfo* root, const RelOptInfo* rel, Node* expression);

// The level that a call of sfc_encode() or sfc_parent() is given as its last argument.
KeyLevel level_argument(Node* expression);

Node* without_relabeling(Node* expression);

}  // namespace sfc::pg
