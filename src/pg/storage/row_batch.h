// Rows gathered from the index, to be fetched in heap order.
#pragma once

#include <cstddef>

#include "pg/server/border.h"
#include "pg/storage/leaf_page.h"

namespace sfc::pg {

class RowBatch {
  public:
    // Sorting needs as much again as the rows themselves.
    static constexpr std::size_t kBytesPerRow = 2 * sizeof(RowRef);

    // As many as fit work_mem, but enough for two leaves.
    static std::size_t most_rows();

    // Its memory comes from the current context. It will hold at most `limit` rows.
    explicit RowBatch(std::size_t limit) : context_(CurrentMemoryContext), limit_(limit) {}

    std::size_t size() const { return size_; }
    std::size_t limit() const { return limit_; }
    void clear() { size_ = next_ = 0; }

    // Makes room for `count` more calls of add().
    void reserve(std::size_t count) {
        if (size_ + count > capacity_) grow(size_ + count);
    }
    void add(RowRef row) { rows_[size_++] = row; }

    void sort();

    // The next rows that share a heap page; empty when all are taken.
    Span<RowRef> take_page();

    // Those that have not been taken yet.
    Span<RowRef> rest() const { return {rows_ + next_, size_ - next_}; }

  private:
    void grow(std::size_t needed);
    void sort_by_block();

    MemoryContext context_;
    std::size_t limit_;
    RowRef* rows_ = nullptr;
    std::size_t capacity_ = 0;
    std::size_t size_ = 0;
    std::size_t next_ = 0;
};

}  // namespace sfc::pg
