// What a scan keeps of one B-tree leaf. No lock or pin is held on the leaf itself.
#pragma once

#include "core/search/key_page.h"
#include "pg/server/server.h"

extern "C" {
#include "access/itup.h"
}

namespace sfc::pg {

// Where a row is in the heap, with the number of its leaf and two flags. Sorting these sorts by
// heap position.
class RowRef {
  public:
    static constexpr std::uint32_t kLeafNumbers = 1 << 14;

    RowRef() = default;
    explicit RowRef(const ItemPointerData& tid, std::uint32_t leaf_number = 0)
        : bits_(uint64{ItemPointerGetBlockNumberNoCheck(&tid)} << 32 |
                uint64{ItemPointerGetOffsetNumberNoCheck(&tid)} << 16 | leaf_number << 2) {}

    BlockNumber block() const { return static_cast<BlockNumber>(bits_ >> 32); }
    OffsetNumber offset() const { return static_cast<OffsetNumber>(bits_ >> 16); }
    RowRef position() const { return RowRef(bits_ >> 16 << 16); }

    // See DeadEntries.
    std::uint32_t leaf_number() const { return (bits_ >> 2) % kLeafNumbers; }

    // The visibility map said that everyone can see the row.
    bool is_all_visible() const { return (bits_ & kAllVisible) != 0; }
    void mark_all_visible() { bits_ |= kAllVisible; }

    // The key did not settle whether the row matches.
    bool needs_recheck() const { return (bits_ & kRecheck) != 0; }
    RowRef with_recheck(bool needed) const { return RowRef(bits_ | (needed ? kRecheck : 0)); }

    RowRef at_offset(OffsetNumber offset) const {
        return RowRef((bits_ & ~uint64{0xFFFF0000}) | uint64{offset} << 16);
    }

    friend bool operator<(RowRef a, RowRef b) { return a.bits_ < b.bits_; }

    uint64 bits() const { return bits_; }
    static RowRef of_bits(uint64 bits) { return RowRef(bits); }

  private:
    static constexpr uint64 kAllVisible = 1;
    static constexpr uint64 kRecheck = 2;

    explicit RowRef(uint64 bits) : bits_(bits) {}

    uint64 bits_;
};

// The arrays are palloc'd on first use, and reused for page after page.
struct LeafPage : KeyPage {
    Key* key_storage = nullptr;
    RowRef* rows = nullptr;
    std::uint32_t capacity = 0;

    // Only if the scan needs more of the index tuples than their keys.
    char* image = nullptr;
    uint16* tuple_offsets = nullptr;

    BlockNumber right_sibling = InvalidBlockNumber;

    // In bytes.
    std::size_t memory_used() const {
        return capacity * (sizeof(Key) + sizeof(RowRef)) + (image != nullptr ? BLCKSZ : 0);
    }

    IndexTuple tuple(std::uint32_t i) const {
        return reinterpret_cast<IndexTuple>(image + tuple_offsets[i]);
    }
};

}  // namespace sfc::pg
