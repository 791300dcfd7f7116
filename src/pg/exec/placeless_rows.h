// Every search fetches the rows that have no place. Mostly those are points at NaN, which few calls
// can hold for, so a scan that runs again and again looks once whether all of them are.
#pragma once

#include "pg/exec/row_source.h"

namespace sfc::pg {

class PlacelessRows {
  public:
    // For each search, once `qual` is bound. The filter must have a source that is read from the
    // heap.
    void pass_over_if_hopeless(const RowPipeline& pipeline, const KeyFormat& format,
                               const IndexQualState& qual);

  private:
    std::optional<bool> are_all_at_nan_;  // under one snapshot, that cannot change
};

}  // namespace sfc::pg
