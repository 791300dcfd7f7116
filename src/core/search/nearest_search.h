// Finds the keys that meet a condition, nearest first.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/region/target.h"
#include "core/search/condition.h"
#include "core/search/key_page.h"
#include "core/search/range_set.h"

namespace sfc {

// One queue, ordered by a lower bound on distance, holds both the cells that are still to be read
// and the keys of the pages that have been. A key comes out when nothing can be nearer. The search
// starts on the target's own page and works outwards; it need not know how many rows are wanted.
class NearestSearch {
  public:
    struct Step {
        enum class Kind : std::uint8_t {
            kRows,      // the next rows are `begin` to `end` of `page`; they have one key
            kReadPage,  // answer `request` with add_page()
            kReadRest,  // give add_page() the page that continues the unfinished key of `page`
            kDone,
        };

        Kind kind;
        KeyPage* page;  // valid until the next call of next()
        std::uint32_t begin;
        std::uint32_t end;
        Verdict verdict;
        Arc lower_bound;  // on the distance of these rows and of all later ones
        PageRequest request;
    };

    // `condition` must outlive the search. Starting again lets go of all pages.
    void start(const Target& target, const Condition& condition, KeyLevel level);

    Step next();

    // The search uses `page` until it comes back from take_spent_page().
    void add_page(KeyPage& page);

    // A page that the search has finished with, or null.
    KeyPage* take_spent_page();

  private:
    // Among equal bounds the earlier kinds go first, so that rows do not wait for reading.
    enum class Kind : std::uint8_t {
        kMeasuredKey,  // rows with one key; the bound is its distance
        kRoughKey,     // rows with one leaf key; the bound is from its centre
        kRestOfKey,    // rows with the page's unfinished key that are still to be read
        kKeys,         // part of a page, all within the cell
        kOwnKey,       // the cell's own key, if it has not been read
        kCell,         // whatever has not been read of the cell
        kOutside,      // everything outside the cell, which holds the target's centre
    };

    struct Entry {
        Arc bound;
        Cell cell;
        KeyPage* page;
        std::uint16_t begin;
        std::uint16_t end;
        Kind kind;
        Verdict verdict;
        std::uint16_t rank = 0;  // breaks ties; set by push()
    };

    static bool comes_after(const Entry& a, const Entry& b);
    void push(Entry entry);
    Entry pop();
    void release(KeyPage* page);

    void push_keys(KeyPage& page, std::uint32_t begin, std::uint32_t end, Verdict verdict);
    void push_each_key(KeyPage& page, std::uint32_t begin, std::uint32_t end, Verdict verdict);
    void push_cell(Cell cell);
    void push_own_key(Cell cell);
    void start_from_home_page();
    void step_outside(Cell cell);
    std::optional<Key> next_probe(const Entry& entry);
    KeyRange keys_of(Cell cell) const;

    std::optional<Target> target_;
    const Condition* condition_ = nullptr;
    KeyLevel level_;
    Extent extent_;
    Cell home_{};           // the cell of the target's centre, at the keys' level
    bool at_home_ = false;  // the first page has not come yet
    Arc rough_error_{};     // the most that a leaf is nearer than its centre
    std::vector<Entry> queue_;
    RangeSet read_;
    KeyPage* lent_ = nullptr;  // the page of the last step
    std::vector<KeyPage*> spent_;
};

}  // namespace sfc
