#include "core/search/key_ranges.h"

#include <algorithm>
#include <deque>

#include "core/support/interrupt.h"

namespace sfc {
namespace {

// Splits the coarsest mixed prefixes first, for as long as the budget allows. Sorted.
template <typename Judge>
std::vector<Prefix> refine(const std::vector<Prefix>& starts, int deepest, std::size_t budget,
                           Judge judge) {
    std::vector<Prefix> done;
    std::deque<Prefix> mixed;
    const auto keep = [&](Prefix prefix, Verdict verdict) {
        if (verdict == Verdict::kNo) return;
        if (verdict == Verdict::kYes || prefix.level() >= deepest) {
            done.push_back(prefix);
        } else {
            mixed.push_back(prefix);
        }
    };
    for (const Prefix prefix : starts) keep(prefix, judge(prefix));
    for (; !mixed.empty(); mixed.pop_front()) {
        check_interrupt();
        const Prefix prefix = mixed.front();
        const Verdict first = judge(prefix.child(0));
        const Verdict second = judge(prefix.child(1));
        const bool grows = first != Verdict::kNo && second != Verdict::kNo;
        if (grows && done.size() + mixed.size() >= budget) {
            done.push_back(prefix);
        } else {
            keep(prefix.child(0), first);
            keep(prefix.child(1), second);
        }
    }
    return compact(std::move(done));
}

bool may_match_within(const Condition& condition, KeyLevel level, KeyRange range, Prefix prefix) {
    if (!range.overlaps(prefix.range())) return false;
    if (prefix.level() == level) {
        return range.contains(prefix.key()) && condition.judge_key(prefix.key()) != Verdict::kNo;
    }
    if (condition.judge_range(prefix) == Verdict::kNo) return false;
    if (range.contains(prefix.range())) return true;
    if (!level && range.contains(prefix.key()) && condition.judge_key(prefix.key()) != Verdict::kNo)
        return true;
    return may_match_within(condition, level, range, prefix.child(0)) ||
           may_match_within(condition, level, range, prefix.child(1));
}

}  // namespace

std::vector<Prefix> matching_prefixes(const Condition& condition, const KeyLayout& layout,
                                      std::size_t budget) {
    return refine(starting_prefixes(condition.extent(), layout, kLeafLevel), kLeafLevel, budget,
                  [&condition](Prefix prefix) { return condition.judge_range(prefix); });
}

std::vector<KeyRange> matching_ranges(const Condition& condition, const KeyLayout& layout,
                                      int max_ranges) {
    const Extent extent = condition.extent();
    const int deepest = std::min(layout.level.value_or(kLeafLevel), extent.level + 2);
    // A coarse key can match although none of its descendants does, as when it touches both
    // regions of an "and". So every prefix on the way down counts as a key of its own.
    std::vector<Prefix> passed;
    for (int i = 0; extent.prefix && i < std::min(extent.prefix->level(), deepest); ++i) {
        passed.push_back(extent.prefix->ancestor(i));
    }
    const std::vector<Prefix> prefixes = refine(starting_prefixes(extent, layout, deepest), deepest,
                                                kPrefixesPerRange * max_ranges, [&](Prefix prefix) {
                                                    const Verdict verdict =
                                                        condition.judge_range(prefix);
                                                    if (verdict != Verdict::kNo)
                                                        passed.push_back(prefix);
                                                    return verdict;
                                                });
    if (layout.level) passed.clear();

    std::vector<KeyRange> ranges;
    ranges.reserve(prefixes.size());
    for (const Prefix prefix : prefixes) ranges.push_back(prefix.range());
    for (const Prefix prefix : passed) {
        const auto holds_it = [prefix](Prefix other) { return other.contains(prefix); };
        if (std::none_of(prefixes.begin(), prefixes.end(), holds_it))
            ranges.push_back({prefix.key(), prefix.key()});
    }
    std::sort(ranges.begin(), ranges.end(),
              [](KeyRange a, KeyRange b) { return a.first < b.first; });
    return join_ranges(ranges, max_ranges);
}

std::vector<KeyRange> join_ranges(const std::vector<KeyRange>& ranges, std::size_t max_ranges) {
    const auto gap_before = [&ranges](std::size_t i) {
        return ranges[i].first - ranges[i - 1].last;
    };
    std::vector<std::size_t> breaks;
    for (std::size_t i = 1; i < ranges.size(); ++i) {
        if (gap_before(i) > 2) breaks.push_back(i);
    }
    if (breaks.size() >= max_ranges) {
        std::size_t step = 0;
        const auto last_kept = breaks.begin() + static_cast<std::ptrdiff_t>(max_ranges - 1);
        std::nth_element(
            breaks.begin(), last_kept, breaks.end(), [&](std::size_t a, std::size_t b) {
                check_interrupt(step++);
                return gap_before(a) != gap_before(b) ? gap_before(a) > gap_before(b) : a < b;
            });
        breaks.erase(last_kept, breaks.end());
    }
    std::vector<bool> starts_anew(ranges.size());
    for (const std::size_t i : breaks) starts_anew[i] = true;

    std::vector<KeyRange> joined;
    for (std::size_t i = 0; i < ranges.size(); ++i) {
        if (i == 0 || starts_anew[i]) joined.push_back(ranges[i]);
        joined.back().last = ranges[i].last;
    }
    return joined;
}

bool may_match_within(const Condition& condition, const KeyLayout& layout, KeyRange range) {
    const std::vector<Prefix> tops = starting_prefixes({}, layout, 0);
    return std::any_of(tops.begin(), tops.end(), [&](Prefix top) {
        return may_match_within(condition, layout.level, range, top);
    });
}

}  // namespace sfc
