// The rows of a bitmap that the snapshot sees, in the order of the heap.
#pragma once

#include "pg/exec/row_fetcher.h"
#include "pg/storage/row_batch.h"

namespace sfc::pg {

class BitmapRows {
  public:
    BitmapRows(Relation heap, RowFetcher& fetcher);

    // The bitmap, and the current memory context, must last until the next start().
    void start(TIDBitmap* bitmap);

    // Puts the next row in the fetcher's slot; false at the end.
    bool next();

  private:
    bool gather();
    bool is_past_the_end(BlockNumber block);

    Relation heap_;
    RowFetcher& fetcher_;
    std::optional<compat::BitmapPages> pages_;  // none once they are all gathered
    std::optional<BlockNumber> page_count_;     // once a lossy page has needed it
    RowBatch batch_;
    Span<RowRef> visible_{};  // what is left of the current heap page
};

}  // namespace sfc::pg
