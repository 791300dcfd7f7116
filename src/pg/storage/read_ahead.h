// Asks for heap pages before they are needed, under effective_io_concurrency.
#pragma once

#include "pg/server/border.h"
#include "pg/server/compat.h"
#include "pg/storage/leaf_page.h"

extern "C" {
#include "executor/instrument.h"
}

namespace sfc::pg {

// Grows when this process has to read a page that is not in the server's buffers. Reading ahead
// starts only after that, and so costs a cached table nothing.
inline int64 buffer_misses() {
    return pgBufferUsage.shared_blks_read + pgBufferUsage.local_blks_read;
}

// It only advises the system. A read stream would keep its pages pinned while the scan waits for
// its next FETCH, and costs more to start than the few pages of a small search do.
class ReadAhead {
  public:
    explicit ReadAhead(Relation heap) : heap_(heap) {}

    // `rows` must stay as they are until their pages are taken, or stop().
    void start(Span<RowRef> rows);

    bool is_running() const { return untaken_.size > 0; }

    // The next page of those rows, pinned.
    Buffer take_page();

    void stop() { untaken_ = unrequested_ = {}; }

  private:
    void request_page();

    Relation heap_;
    Span<RowRef> untaken_{};
    Span<RowRef> unrequested_{};
    BlockNumber last_requested_ = InvalidBlockNumber;
    BlockNumber consecutive_ = 0;  // the pages that lead up to that one without a gap
};

}  // namespace sfc::pg
