#include "pg/storage/read_ahead.h"

extern "C" {
#include "utils/spccache.h"
}

namespace sfc::pg {
namespace {

// Drops the rows of the first page, and returns its number; invalid if there are no rows.
BlockNumber pop_page(Span<RowRef>& rows) {
    const BlockNumber block = rows.size > 0 ? rows[0].block() : InvalidBlockNumber;
    for (; rows.size > 0 && rows[0].block() == block; --rows.size) ++rows.items;
    return block;
}

}  // namespace

void ReadAhead::start(Span<RowRef> rows) {
    const int distance = get_tablespace_io_concurrency(heap_->rd_rel->reltablespace);
    if (distance == 0) return;
    untaken_ = unrequested_ = rows;
    for (int i = 0; i < distance; ++i) request_page();
}

// The system reads ahead by itself along many consecutive pages, and advice would only get in its
// way. Scattered pages are often neighbours by chance, and those need the advice like any other.
void ReadAhead::request_page() {
    constexpr BlockNumber kSequentialPages = 8;
    const BlockNumber block = pop_page(unrequested_);
    if (block == InvalidBlockNumber) return;
    consecutive_ = block == std::exchange(last_requested_, block) + 1 ? consecutive_ + 1 : 0;
    if (consecutive_ < kSequentialPages) PrefetchBuffer(heap_, MAIN_FORKNUM, block);
}

Buffer ReadAhead::take_page() {
    request_page();
    return ReadBuffer(heap_, pop_page(untaken_));
}

}  // namespace sfc::pg
