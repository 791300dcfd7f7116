#include "core/search/condition.h"

#include <algorithm>

#include "core/support/interrupt.h"

namespace sfc {

Extent extent_of_either(const Extent& a, const Extent& b) {
    return {a.prefix && b.prefix ? common_ancestor(*a.prefix, *b.prefix) : std::nullopt,
            std::max(a.level, b.level)};
}

std::vector<Prefix> starting_prefixes(const Extent& extent, const KeyLayout& layout, int deepest) {
    std::vector<Prefix> prefixes;
    if (extent.prefix)
        prefixes.push_back(extent.prefix->ancestor(std::min(extent.prefix->level(), deepest)));
    for (int i = 0; !extent.prefix && i < layout.root_count; ++i)
        prefixes.push_back(layout.root(i));
    prefixes.insert(prefixes.end(), layout.others.begin(), layout.others.end());
    return prefixes;
}

const ConstantCondition& ConstantCondition::of(Verdict verdict) {
    static const ConstantCondition no(Verdict::kNo);
    static const ConstantCondition maybe(Verdict::kMaybe);
    static const ConstantCondition yes(Verdict::kYes);
    if (verdict == Verdict::kMaybe) return maybe;
    return verdict == Verdict::kYes ? yes : no;
}

Verdict HierarchyCondition::judge_key(Key key) const {
    const bool matches = (test_ != Test::kAncestor && prefix_.contains(Prefix(key))) ||
                         (test_ != Test::kDescendant && Prefix(key).contains(prefix_));
    return matches ? Verdict::kYes : Verdict::kNo;
}

Verdict HierarchyCondition::judge_range(Prefix prefix) const {
    if (test_ != Test::kAncestor && prefix_.contains(prefix)) return Verdict::kYes;
    return prefix.contains(prefix_) ? Verdict::kMaybe : Verdict::kNo;
}

Verdict Unless::judge_key(Key key) const { return on_key(key, other_->judge_key(key)); }

void Unless::judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const {
    other_->judge_keys(keys, count, verdicts);
    for (std::size_t i = 0; i < count; ++i) verdicts[i] = on_key(keys[i], verdicts[i]);
}

Verdict Unless::judge_range(Prefix prefix) const {
    const Verdict other = other_->judge_range(prefix);
    return other == Verdict::kMaybe ? other : on_key(prefix.key(), other);
}

template <typename Judge>
Verdict Intersection::least(Judge judge) const {
    check_interrupt();
    Verdict verdict = Verdict::kYes;
    for (auto part = parts_.begin(); part != parts_.end() && verdict != Verdict::kNo; ++part)
        verdict = std::min(verdict, judge(**part));
    return verdict;
}

Verdict Intersection::judge_key(Key key) const {
    return least([key](const Condition& part) { return part.judge_key(key); });
}

void Intersection::judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const {
    std::fill_n(verdicts, count, Verdict::kYes);
    least([&](const Condition& part) {
        std::array<Verdict, kKeyBatch> own;
        part.judge_keys(keys, count, own.data());
        for (std::size_t i = 0; i < count; ++i) verdicts[i] = std::min(verdicts[i], own[i]);
        return *std::max_element(verdicts, verdicts + count);
    });
}

Verdict Intersection::judge_range(Prefix prefix) const {
    return least([prefix](const Condition& part) { return part.judge_range(prefix); });
}

Verdict Intersection::judge_null() const {
    return least([](const Condition& part) { return part.judge_null(); });
}

template <typename ExtentOf>
Extent Intersection::smallest(ExtentOf extent_of) const {
    Extent whole;
    for (const Condition* part : parts_) {
        const Extent own = extent_of(*part);
        whole.level = std::max(whole.level, own.level);
        if (own.prefix && (!whole.prefix || own.prefix->level() > whole.prefix->level()))
            whole.prefix = own.prefix;
    }
    return whole;
}

Extent Intersection::extent() const {
    return smallest([](const Condition& part) { return part.extent(); });
}

Extent Intersection::extent_in(Prefix section) const {
    return smallest([section](const Condition& part) { return part.extent_in(section); });
}

Patch Intersection::patch_in(Prefix section) const {
    Patch finest;
    for (const Condition* part : parts_) {
        const Patch own = part->patch_in(section);
        if (own.count > 0 &&
            (finest.count == 0 || own.prefixes[0].level() > finest.prefixes[0].level()))
            finest = own;
    }
    return finest;
}

}  // namespace sfc
