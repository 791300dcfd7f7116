#include "core/search/union.h"

#include <algorithm>

#include "core/support/interrupt.h"

namespace sfc {

void Union::add(const Condition& part) {
    const Extent extent = part.extent();
    extent_ = parts_.empty() ? extent : extent_of_either(extent_, extent);
    parts_.push_back({&part, extent.prefix ? extent.prefix->range() : kAllKeys, 0});
}

void Union::finish() {
    if (parts_.empty()) extent_ = {};
    std::size_t step = 0;
    std::sort(parts_.begin(), parts_.end(), [&step](const Part& a, const Part& b) {
        check_interrupt(step++);
        return a.keys.first < b.keys.first;
    });
    link(0, parts_.size());
}

Key Union::link(std::size_t begin, std::size_t end) {
    if (begin == end) return 0;
    const std::size_t middle = (begin + end) / 2;
    return parts_[middle].last_below =
               std::max({parts_[middle].keys.last, link(begin, middle), link(middle + 1, end)});
}

// Asks the parts whose extents overlap `keys`.
template <typename Judge>
Verdict Union::judge_parts(std::size_t begin, std::size_t end, KeyRange keys, Judge judge) const {
    const std::size_t middle = (begin + end) / 2;
    if (begin == end || parts_[middle].last_below < keys.first) return Verdict::kNo;
    const Part& part = parts_[middle];
    Verdict verdict = judge_parts(begin, middle, keys, judge);
    if (verdict == Verdict::kYes || part.keys.first > keys.last) return verdict;
    if (part.keys.overlaps(keys)) {
        check_interrupt();
        verdict = std::max(verdict, judge(*part.condition));
    }
    return verdict == Verdict::kYes ? verdict
                                    : std::max(verdict, judge_parts(middle + 1, end, keys, judge));
}

// Extents say nothing of the other sections.
KeyRange Union::keys_that_matter(Prefix prefix) const {
    return main_keys_.contains(prefix.key()) ? prefix.range() : kAllKeys;
}

Verdict Union::judge_key(Key key) const {
    return judge_parts(0, parts_.size(), keys_that_matter(Prefix(key)),
                       [key](const Condition& part) { return part.judge_key(key); });
}

Verdict Union::judge_range(Prefix prefix) const {
    return judge_parts(0, parts_.size(), keys_that_matter(prefix),
                       [prefix](const Condition& part) { return part.judge_range(prefix); });
}

Verdict Union::judge_null() const {
    return judge_parts(0, parts_.size(), kAllKeys,
                       [](const Condition& part) { return part.judge_null(); });
}

}  // namespace sfc
