// Asks for heap pages before they are needed, under effective_io_concurrency.
#pragma once

#include "pg/scan/leaf_page.h"
#include "pg/server/border.h"
#include "pg/server/compat.h"

extern "C" {
#include "executor/instrument.h"
}

namespace sfc::pg {

// Grows when this process has to read a page that is not in the server's buffers. Reading ahead
// starts only after that, and so costs a cached table nothing.
inline int64 buffer_misses() {
    return pgBufferUsage.shared_blks_read + pgBufferUsage.local_blks_read;
}

class ReadAhead {
  public:
    explicit ReadAhead(Relation heap) : heap_(heap), context_(CurrentMemoryContext) {}

    // `rows` must stay as they are until their pages are taken, or stop().
    void start(Span<RowRef> rows);

    bool is_running() const { return untaken_.size > 0; }

    // The next page of those rows, pinned.
    Buffer take_page();

    void stop();

  private:
    // Drops the rows of the first page, and returns its number; invalid if there are no rows.
    static BlockNumber pop_page(Span<RowRef>& rows);

    Relation heap_;
    [[maybe_unused]] MemoryContext context_;
    Span<RowRef> untaken_{};
    Span<RowRef> unrequested_{};
#if PG_VERSION_NUM >= 170000
    ReadStream* stream_ = nullptr;
#else
    void request_page();

    BlockNumber last_requested_ = InvalidBlockNumber;
    BlockNumber consecutive_ = 0;  // the pages that lead up to that one without a gap
#endif
};

}  // namespace sfc::pg
