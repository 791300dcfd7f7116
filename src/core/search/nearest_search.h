// Finds the keys that meet a condition, nearest first.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/search/condition.h"
#include "core/search/key_page.h"
#include "core/search/metric.h"
#include "core/search/range_set.h"

namespace sfc {

// One queue, ordered by a lower bound on distance, holds both the prefixes that are still to be
// read and the keys of the pages that have been. A key comes out when nothing can be nearer. The
// search starts on the origin's own page in each section, and works outwards; it need not know how
// many rows are wanted.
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
        double bound;  // for these rows and all later ones
        PageRequest request;
    };

    // `metric` and `condition` must outlive the search. Starting again lets go of all pages.
    void start(const Metric& metric, const Condition& condition, const KeyLayout& layout);

    Step next();

    // The search uses `page` until it comes back from take_spent_page().
    void add_page(KeyPage& page);

    // In the place of an answer to a request: gives up all keys but those of the pages that it has.
    void stop_reading();

    // A page that the search has finished with, or null.
    KeyPage* take_spent_page();

    // In bytes, without the pages.
    std::size_t memory_used() const {
        return queue_.capacity() * sizeof(Entry) + batches_.capacity() * sizeof(Batch);
    }

  private:
    // Among equal bounds the earlier kinds go first, so that rows do not wait for reading.
    enum class Kind : std::uint8_t {
        kMeasuredKey,  // rows with one key; the bound is exact
        kRoughKey,     // rows with one key; the bound is from bound_keys()
        kRestOfKey,    // rows with the page's unfinished key that are still to be read
        kKeys,         // part of a page, all within the prefix
        kOwnKey,       // the prefix's own key, if it has not been read
        kPrefix,       // whatever has not been read of the prefix
        kOutside,      // the rest of the section outside the prefix, which holds its home
        kSection,      // a whole one, other than the main one
    };

    struct Entry {
        double bound;
        Prefix prefix;
        KeyPage* page;
        std::uint16_t begin;
        std::uint16_t end;
        Kind kind;
        Verdict verdict;
        std::uint32_t batch = 0;  // of a rough key
        std::uint16_t rank = 0;   // breaks ties; set by push()
    };

    // A few keys of a page, with their bounds. Equal keys have equal bounds.
    struct Batch {
        static constexpr double kGone = INFINITY;  // the bound of a key that is queued or unwanted

        Batch() {}  // NOLINT(modernize-use-equals-default): leaves the arrays uninitialized

        KeyPage* page = nullptr;
        std::uint32_t begin = 0;
        std::uint32_t end = 0;
        std::uint32_t count = 0;  // one, if they are all equal
        std::array<double, kKeyBatch> bounds;
        std::array<Verdict, kKeyBatch> verdicts;
    };

    static bool comes_after(const Entry& a, const Entry& b);
    void push(Entry entry);
    Entry pop();
    void release(KeyPage* page);

    void push_keys(KeyPage& page, std::uint32_t begin, std::uint32_t end, Verdict verdict);
    void push_each_key(KeyPage& page, std::uint32_t begin, std::uint32_t end, Verdict verdict);
    void push_nearest_of(std::uint32_t number);
    void push_prefix(Prefix prefix);
    void push_own_key(Prefix prefix);
    void push_outside_home_page(Prefix home);
    void step_outside(Prefix prefix);
    std::optional<Key> next_probe(const Entry& entry);
    KeyRange keys_of(Prefix prefix) const;
    std::optional<Prefix> section_of(Prefix prefix) const;

    const Metric* metric_ = nullptr;
    const Condition* condition_ = nullptr;
    KeyLayout layout_{};
    std::vector<Prefix> sections_;  // the layout's others
    Extent extent_;
    Prefix home_{};                  // of the main section, at the keys' level
    std::optional<Prefix> awaited_;  // a section's home, whose page is the next to come
    std::vector<Entry> queue_;
    std::vector<Batch> batches_;
    std::vector<std::uint32_t> free_batches_;
    std::uint32_t keys_returned_ = 0;
    std::size_t probes_ = 0;
    RangeSet read_;
    KeyPage* lent_ = nullptr;  // the page of the last step
    std::vector<KeyPage*> spent_;
};

}  // namespace sfc
