#include "pg/exec/buckets.h"

namespace sfc::pg {

Buckets::Buckets(const BucketCall& call, PlanState* node) : call_(call) {
    if (call.expression == nullptr) return;
    // This checks the EXECUTE privilege.
    ExecInitExpr(call.expression, node);
    if (call.argument == nullptr) return;
    fmgr_info(call.function, &function_);
    argument_ = Arguments(make_list(call.argument), node);
}

Buckets::Bucket Buckets::of(Key key) {
    if (key == kNullKey) return {{0, true}, kNullKey};
    if (call_.expression == nullptr || argument_.has_null()) return {{0, true}, kAllKeys.last};
    if (call_.argument == nullptr) return {{key, false}, key};
    const Datum value = FunctionCall2(&function_, key, argument_.values()[0]);
    return {{value, false}, std::clamp(Prefix(value).range().last, key, kAllKeys.last)};
}

}  // namespace sfc::pg
