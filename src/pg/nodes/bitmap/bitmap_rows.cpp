#include "pg/nodes/bitmap/bitmap_rows.h"

#include <algorithm>

namespace sfc::pg {
namespace {

// Enough to read some pages ahead, even lossy ones.
constexpr std::size_t kRowsPerBatch = 4096;

}  // namespace

BitmapRows::BitmapRows(Relation heap, RowFetcher& fetcher)
    : heap_(heap), fetcher_(fetcher), batch_(kRowsPerBatch + MaxHeapTuplesPerPage) {}

void BitmapRows::start(TIDBitmap* bitmap) {
    fetcher_.restart();
    pages_.emplace(bitmap);
    page_count_.reset();
    batch_.clear();
    visible_ = {};
}

bool BitmapRows::next() {
    while (visible_.size == 0) {
        const Span<RowRef> rows = batch_.take_page();
        if (rows.size == 0) {
            if (!gather()) return false;
            continue;
        }
        const bool is_lossy = rows[0].needs_recheck();
        visible_ = fetcher_.pages().keep_visible(rows, batch_.rest());
        if (!is_lossy) continue;
        // A version may be reached both by itself and from the start of its chain of HOT updates.
        std::sort(visible_.begin(), visible_.end());
        visible_.size = std::unique(visible_.begin(), visible_.end(),
                                    [](RowRef a, RowRef b) { return a.offset() == b.offset(); }) -
                        visible_.begin();
    }
    fetcher_.pages().store(*visible_.items++, fetcher_.slot());
    --visible_.size;
    return true;
}

// Server rule: an index that sums up ranges of pages may name some that the table does not have.
bool BitmapRows::is_past_the_end(BlockNumber block) {
    if (!page_count_) page_count_ = RelationGetNumberOfBlocks(heap_);
    return block >= *page_count_;
}

// A lossy page gives every position that it could have, each marked as needing a recheck.
bool BitmapRows::gather() {
    batch_.clear();
    while (pages_ && batch_.size() < kRowsPerBatch) {
        CHECK_FOR_INTERRUPTS();
        const std::optional<compat::BitmapPages::Page> page = pages_->next();
        const bool is_lossy = page && page->offsets == nullptr;
        if (!page || (is_lossy && is_past_the_end(page->block))) {
            pages_.reset();
            break;
        }
        const int count = is_lossy ? MaxHeapTuplesPerPage : page->count;
        batch_.reserve(count);
        for (int i = 0; i < count; ++i) {
            ItemPointerData position;
            ItemPointerSet(&position, page->block, is_lossy ? i + 1 : page->offsets[i]);
            batch_.add(RowRef(position).with_recheck(is_lossy));
        }
    }
    return batch_.size() > 0;
}

}  // namespace sfc::pg
