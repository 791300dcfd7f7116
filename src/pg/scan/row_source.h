// The rows of one scan node, in whatever order it promises.
#pragma once

#include "core/search/condition.h"
#include "pg/clauses/operation.h"

namespace sfc::pg {

class RowSource {
  public:
    virtual ~RowSource() = default;

    // Starts over. `condition` is null if the scan only sorts, and `origin` is none if it does not
    // sort or if every distance is null.
    virtual void start(const Condition* condition, const std::optional<Origin>& origin) = 0;

    // Puts the next row that passes every test in the scan's slot; false at the end.
    virtual bool next() = 0;
};

}  // namespace sfc::pg
