// Remembers the parents of leaves, so that a scan which runs again and again goes straight to a
// leaf.
#pragma once

#include "pg/storage/btree_page.h"

namespace sfc::pg {

// A scan that makes only a few descents allocates nothing, and a parent is copied only when it is
// met a second time.
class LeafDirectory {
  public:
    explicit LeafDirectory(MemoryContext context) : context_(context) {}

    // The lowest known page on the way to `wanted`; one that holds nothing if there is none.
    Finger find(Position wanted) const;

    // Call it when a descent to `wanted` passes a parent of leaves.
    void add(Position wanted, const Finger& parent, Page page, const IndexOrder& order);

    // Call it when find() has led to a page that no longer holds `wanted`.
    void remove(Position wanted);

    void clear();

  private:
    struct Parent {
        Finger page;
        std::uint32_t child_count;  // zero until it is copied
        Position* lasts;
        BlockNumber* blocks;
    };

    static constexpr int kDescentsBeforeUse = 8;
    static constexpr std::size_t kMostParents = 256;  // of 5 kB and about 100,000 rows each

    // Where the parent that holds `wanted` is, or else belongs.
    Parent* place_of(Position wanted) const;
    bool holds(const Parent* place, Position wanted) const {
        return place != parents_.end() && place->page.holds(wanted);
    }

    MemoryContext context_;
    int descents_ = 0;
    Span<Parent> parents_{};  // in the order of the index
};

}  // namespace sfc::pg
