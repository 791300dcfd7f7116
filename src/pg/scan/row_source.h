// The rows of one scan node, in whatever order it promises.
#pragma once

#include "core/search/metric.h"

namespace sfc::pg {

class RowSource {
  public:
    virtual ~RowSource() = default;

    // Starts over. `condition` is null if the scan only sorts or groups; `metric` means nothing if
    // it does not sort.
    virtual void start(const Condition* condition, const Metric& metric) = 0;

    // Puts the next row that passes every test in the scan's slot; false at the end.
    virtual bool next() = 0;

    // When no more rows are wanted.
    virtual void finish() {}
};

}  // namespace sfc::pg
