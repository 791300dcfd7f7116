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
Verdict Junction::combine(Judge judge) const {
    check_interrupt();
    const Verdict decisive = kind_ == Kind::kAll ? Verdict::kNo : Verdict::kYes;
    Verdict result = kind_ == Kind::kAll ? Verdict::kYes : Verdict::kNo;
    for (const Condition* part : parts_) {
        const Verdict verdict = judge(*part);
        if (verdict == decisive) return decisive;
        if (verdict == Verdict::kMaybe) result = verdict;
    }
    return result;
}

Verdict Junction::judge_key(Key key) const {
    return combine([key](const Condition& part) { return part.judge_key(key); });
}

Verdict Junction::judge_range(Prefix prefix) const {
    return combine([prefix](const Condition& part) { return part.judge_range(prefix); });
}

Verdict Junction::judge_null() const {
    return combine([](const Condition& part) { return part.judge_null(); });
}

template <typename ExtentOf>
Extent Junction::combine_extents(ExtentOf extent_of) const {
    Extent whole = extent_of(*parts_.front());
    for (std::size_t i = 1; i < parts_.size(); ++i) {
        const Extent part = extent_of(*parts_[i]);
        whole.level = std::max(whole.level, part.level);
        if (kind_ == Kind::kAny) {
            whole = extent_of_either(whole, part);
        } else if (part.prefix && (!whole.prefix || part.prefix->level() > whole.prefix->level())) {
            whole.prefix = part.prefix;
        }
    }
    return whole;
}

Extent Junction::extent() const {
    return combine_extents([](const Condition& part) { return part.extent(); });
}

Extent Junction::extent_in(Prefix section) const {
    return combine_extents([section](const Condition& part) { return part.extent_in(section); });
}

Patch Junction::patch_in(Prefix section) const {
    Patch finest;
    if (kind_ == Kind::kAny) return finest;
    for (const Condition* part : parts_) {
        const Patch own = part->patch_in(section);
        if (own.count > 0 &&
            (finest.count == 0 || own.prefixes[0].level() > finest.prefixes[0].level()))
            finest = own;
    }
    return finest;
}

}  // namespace sfc
