// The groups that sfc_parent() and sfc_bucket() make of keys. Each is one stretch of the index.
#pragma once

#include "pg/clauses/arguments.h"
#include "pg/clauses/index_key.h"

namespace sfc::pg {

class Buckets {
  public:
    struct Bucket {
        NullableDatum value;
        Key last;  // its highest key; kNullKey for that of the null keys
    };

    Buckets() = default;
    Buckets(const BucketCall& call, PlanState* node);

    // For each rescan.
    void evaluate(ExprContext* context) { argument_.evaluate(context); }

    // It raises the errors of the SQL function, so ask only about a row that has passed all
    // filters.
    Bucket of(Key key);

  private:
    BucketCall call_;
    FmgrInfo function_{};
    Arguments argument_;
};

}  // namespace sfc::pg
