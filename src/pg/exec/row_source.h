// The rows of one search, in whatever order it promises.
#pragma once

#include "core/search/metric.h"
#include "pg/exec/row_fetcher.h"
#include "pg/exec/row_filter.h"

namespace sfc::pg {

// The three steps from an index entry to a row that is wanted.
struct RowPipeline {
    KeyIndex& index;
    RowFetcher& fetcher;
    RowFilter& filter;

    // For an entry that its key has not ruled out.
    bool fetch_if_passes(const LeafPage& page, std::uint32_t i, bool is_key_in_doubt) const {
        return index.accept(page, i) && fetcher.fetch(page, i) && filter.passes(is_key_in_doubt);
    }
};

class RowSource {
  public:
    virtual ~RowSource() = default;

    // Starts over. `condition` is null if the scan only sorts or groups; `metric` means nothing if
    // it does not sort.
    virtual void start(const Condition* condition, const Metric& metric) = 0;

    // Puts the next row that passes every test in the fetcher's slot; false at the end.
    virtual bool next() = 0;

    // When no more rows are wanted.
    virtual void finish() {}
};

}  // namespace sfc::pg
