// Finds the keys that meet a condition, in ascending order, a page at a time.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/search/condition.h"
#include "core/search/key_page.h"

namespace sfc {

// The search walks down the tree, and the keys steer it: a prefix that has few keys is not
// refined further, and one that has none is not even judged.
//
//     search.start(condition, layout);
//     while (auto request = search.next_request()) use(search.match(read_page(*request)));
class RangeSearch {
  public:
    // Consecutive keys of a page that all got this verdict, kYes or kMaybe.
    struct Run {
        std::uint32_t begin;
        std::uint32_t end;
        Verdict verdict;
    };

    // `condition` must outlive the search. Starting again reuses the memory.
    void start(const Condition& condition, const KeyLayout& layout);

    // None once there is nothing left to find.
    std::optional<PageRequest> next_request();

    // The matches on the page that answers the last request; valid until the next call.
    const std::vector<Run>& match(const KeyPage& page);

    // Leaves the keys below `key` to someone else.
    void skip_to(Key key) { floor_ = std::max(floor_, key); }

  private:
    enum class State : std::uint8_t {
        kSection,  // a whole one, other than the main one
        kUnjudged,
        kMixed,
        kAllMatch,
        kOwnKeyOnly,  // the prefix's own key, without its descendants
    };

    struct Item {
        Prefix prefix;
        State state;

        KeyRange range() const {
            return state == State::kOwnKeyOnly ? KeyRange{prefix.key(), prefix.key()}
                                               : prefix.range();
        }
    };

    void enter_section();
    bool judge_top();
    void split_top();
    Key last_wanted() const;
    void test_keys(const Key* keys, std::uint32_t begin, std::uint32_t end);
    void accept(std::uint32_t begin, std::uint32_t end, Verdict verdict);

    const Condition* condition_ = nullptr;
    KeyLevel level_;
    std::vector<Item> pending_;    // disjoint, with the lowest keys on top
    Key floor_ = 0;                // all keys below are dealt with
    int seek_level_ = kLeafLevel;  // how far to refine a prefix before reading a page for it
    Key page_span_ = 0;            // of the last page
    std::vector<Run> matches_;
};

}  // namespace sfc
