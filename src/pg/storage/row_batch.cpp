#include "pg/storage/row_batch.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "pg/server/compat.h"

namespace sfc::pg {

std::size_t RowBatch::most_rows() {
    // One pass of the sort over this many rows still answers a cancel request promptly.
    constexpr std::size_t kLargest = 4'000'000;
    return std::clamp<std::size_t>(work_mem * std::size_t{1024} / kBytesPerRow,
                                   2 * MaxTIDsPerBTreePage, kLargest);
}

void RowBatch::grow(std::size_t needed) {
    capacity_ = std::max(needed, std::min(std::max<std::size_t>(2 * capacity_, 256), limit_));
    resize(rows_, capacity_, context_);
}

void RowBatch::sort() {
    constexpr std::size_t kFewRows = 200;
    if (std::is_sorted(rows_, rows_ + size_)) return;
    if (size_ <= kFewRows) {
        std::sort(rows_, rows_ + size_);
    } else {
        sort_by_block();
    }
}

// A radix sort, least significant digit first.
void RowBatch::sort_by_block() {
    constexpr int kDigitBits = 9;
    constexpr BlockNumber kDigitMask = (1 << kDigitBits) - 1;
    auto* scratch = static_cast<RowRef*>(MemoryContextAlloc(context_, size_ * sizeof(RowRef)));
    Span<RowRef> from = {rows_, size_};
    Span<RowRef> to = {scratch, size_};
    const uint64 highest = std::max_element(from.begin(), from.end())->block();
    for (int shift = 0; highest >> shift != 0; shift += kDigitBits) {
        CHECK_FOR_INTERRUPTS();
        std::array<uint32, kDigitMask + 1> starts = {};
        for (const RowRef row : from) ++starts[(row.block() >> shift) & kDigitMask];
        std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
        for (const RowRef row : from) to[starts[(row.block() >> shift) & kDigitMask]++] = row;
        std::swap(from, to);
    }
    if (from.items == scratch) std::copy(from.begin(), from.end(), rows_);
    pfree(scratch);
}

Span<RowRef> RowBatch::take_page() {
    const std::size_t first = next_;
    while (next_ < size_ && rows_[next_].block() == rows_[first].block()) ++next_;
    return {rows_ + first, next_ - first};
}

}  // namespace sfc::pg
