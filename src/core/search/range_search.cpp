#include "core/search/range_search.h"

#include <algorithm>
#include <array>

#include "core/support/interrupt.h"

namespace sfc {
namespace {

// Before a read, prefixes are refined to this many levels below the size of a page.
constexpr int kLevelsPerPage = 2;

// A condition may stay in doubt about countless prefixes of which no leaf matches. After so many
// steps, a page is the quicker way on.
constexpr std::size_t kMostStepsPerRead = 512;

int level_within(const KeyPage& page) {
    const int page_level = kRootShift - (63 - __builtin_clzll(page.span | 1));
    return std::clamp(page_level + kLevelsPerPage, 0, kLeafLevel);
}

}  // namespace

void RangeSearch::start(const Condition& condition, const KeyLayout& layout) {
    condition_ = &condition;
    level_ = layout.level;
    floor_ = kAllKeys.first;
    pending_.clear();
    for (std::size_t i = layout.others.size; i-- > 0;)
        pending_.push_back({layout.others[i], State::kSection});
    if (layout.is_main_empty) return;

    const Extent extent = condition.extent();
    // The pages of the last search are the best guide to those of this one.
    seek_level_ = std::min(seek_level_, extent.level);
    if (!extent.prefix) {
        for (int i = layout.root_count - 1; i >= 0; --i)
            pending_.push_back({layout.root(i), State::kUnjudged});
        return;
    }
    const Prefix top =
        extent.prefix->ancestor(std::min(extent.prefix->level(), level_.value_or(kLeafLevel)));
    // Unless the level is known, ancestors may be keys too. They lie on both sides of the range.
    const int ancestor_count = level_ ? 0 : top.level();
    for (int i = 0; i < ancestor_count; ++i) {
        if (top < top.ancestor(i)) pending_.push_back({top.ancestor(i), State::kOwnKeyOnly});
    }
    pending_.push_back({top, State::kUnjudged});
    for (int i = ancestor_count - 1; i >= 0; --i) {
        if (top.ancestor(i) < top) pending_.push_back({top.ancestor(i), State::kOwnKeyOnly});
    }
}

void RangeSearch::enter_section() {
    const Prefix section = pending_.back().prefix;
    if (const Patch patch = condition_->patch_in(section); patch.count > 0) {
        pending_.pop_back();
        for (std::size_t i = patch.count; i-- > 0;)
            pending_.push_back({patch.prefixes[i], State::kUnjudged});
        seek_level_ = patch.prefixes[0].level();
        return;
    }
    const Extent extent = condition_->extent_in(section);
    pending_.back() = {extent.prefix.value_or(section), State::kUnjudged};
    seek_level_ = extent.level;
}

// Returns false, and drops the item, if nothing in it can match.
bool RangeSearch::judge_top() {
    Item& item = pending_.back();
    if (item.state != State::kUnjudged) return true;
    const Verdict verdict = condition_->judge_range(item.prefix);
    item.state = verdict == Verdict::kYes ? State::kAllMatch : State::kMixed;
    if (verdict == Verdict::kNo) pending_.pop_back();
    return verdict != Verdict::kNo;
}

void RangeSearch::split_top() {
    const Prefix prefix = pending_.back().prefix;
    pending_.back() = {prefix.child(1), State::kUnjudged};
    if (!level_) pending_.push_back({prefix, State::kOwnKeyOnly});
    pending_.push_back({prefix.child(0), State::kUnjudged});
}

// The key of an ancestor that is much larger than a page is likely to be on a page that has nothing
// else for us. Asking for keys up to such a one, or on from it, would have them copied in vain.
Key RangeSearch::last_wanted() const {
    const auto is_far = [this](const Item& item) {
        return item.state == State::kOwnKeyOnly &&
               item.prefix.level() < seek_level_ - kLevelsPerPage;
    };
    if (is_far(pending_.back())) return pending_.back().prefix.key();
    // Nor is a later section asked for, unless pages are wide enough to reach it.
    const Key first = pending_.back().range().first;
    const auto beyond = std::find_if(pending_.rbegin(), pending_.rend(), [&](const Item& item) {
        return item.state == State::kSection && item.range().first - first > page_span_;
    });
    return std::find_if_not(beyond.base(), pending_.end(), is_far)->range().last;
}

std::optional<PageRequest> RangeSearch::next_request() {
    for (std::size_t step = 0; !pending_.empty(); ++step) {
        check_interrupt(step);
        const Item& item = pending_.back();
        if (item.range().last < floor_ ||
            (item.state == State::kOwnKeyOnly &&
             condition_->judge_key(item.prefix.key()) == Verdict::kNo)) {
            pending_.pop_back();
        } else if (item.state == State::kSection) {
            enter_section();
        } else if (!judge_top()) {
            continue;
        } else if (item.state == State::kMixed && step < kMostStepsPerRead &&
                   item.prefix.level() < std::min(seek_level_, level_.value_or(kLeafLevel))) {
            split_top();
        } else {
            const Key probe = std::max(item.range().first, floor_);
            return PageRequest{probe, {probe, last_wanted()}};
        }
    }
    return std::nullopt;
}

const std::vector<RangeSearch::Run>& RangeSearch::match(const KeyPage& page) {
    matches_.clear();
    const Key* keys = page.keys;
    std::uint32_t begin = 0;
    while (begin < page.count && !pending_.empty()) {
        Item& item = pending_.back();
        const KeyRange range = item.range();
        if (keys[begin] > range.last) {
            pending_.pop_back();
            continue;
        }
        if (keys[begin] < range.first) {
            begin = first_at_least(keys, begin, page.count, range.first);
            continue;
        }
        const std::uint32_t end = first_at_least(keys, begin, page.count, range.last + 1);
        if (item.state == State::kAllMatch) {
            accept(begin, end, Verdict::kYes);
            begin = end;
        } else if (end - begin <= kKeyBatch || keys[begin] == keys[end - 1]) {
            test_keys(keys, begin, end);
            begin = end;
        } else if (item.state == State::kMixed) {
            split_top();
        } else if (item.state == State::kSection) {
            enter_section();
        } else {
            // If these are all of the prefix's keys, go straight down to where they are.
            if (range.last <= page.covered.last) {
                item.prefix = common_ancestor(Prefix(keys[begin]), Prefix(keys[end - 1]))
                                  .value_or(item.prefix);
            }
            judge_top();
        }
    }
    floor_ = page.covered.last + 1;
    seek_level_ = level_within(page);
    page_span_ = page.span;
    return matches_;
}

// There are no more keys than fit a batch, or else they are all equal.
void RangeSearch::test_keys(const Key* keys, std::uint32_t begin, std::uint32_t end) {
    if (keys[begin] == keys[end - 1]) {
        accept(begin, end, condition_->judge_key(keys[begin]));
        return;
    }
    std::array<Verdict, kKeyBatch> verdicts;
    condition_->judge_keys(keys + begin, end - begin, verdicts.data());
    std::uint32_t run = begin;
    for (std::uint32_t i = begin + 1; i <= end; ++i) {
        if (i < end && verdicts[i - begin] == verdicts[run - begin]) continue;
        accept(run, i, verdicts[run - begin]);
        run = i;
    }
}

void RangeSearch::accept(std::uint32_t begin, std::uint32_t end, Verdict verdict) {
    if (verdict == Verdict::kNo) return;
    if (!matches_.empty() && matches_.back().end == begin && matches_.back().verdict == verdict) {
        matches_.back().end = end;
    } else {
        matches_.push_back({begin, end, verdict});
    }
}

}  // namespace sfc
