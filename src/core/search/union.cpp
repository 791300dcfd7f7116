#include "core/search/union.h"

#include "core/support/interrupt.h"

namespace sfc {
namespace {

// To ask so many parts costs about as much as to divide their prefix.
constexpr std::size_t kFewParts = 4;

// Prefixes this many levels smaller than a part no longer tell it from its neighbours.
constexpr int kLevelsBelowPart = 2;

// To judge so many keys costs more than to judge their prefix first.
constexpr std::size_t kKeysWorthARange = 8;

Union::Part with_extent(Union::Part part, const Extent& extent) {
    part.level = extent.level;
    part.keys = extent.prefix ? extent.prefix->range() : kAllKeys;
    return part;
}

template <typename Judge>
Verdict greatest(const std::vector<Union::Part>& parts, Judge judge) {
    Verdict verdict = Verdict::kNo;
    for (auto part = parts.begin(); part != parts.end() && verdict != Verdict::kYes; ++part) {
        check_interrupt();
        verdict = std::max(verdict, judge(*part->condition));
    }
    return verdict;
}

}  // namespace

void Union::clear() {
    all_.parts.clear();
    extent_ = {};
    on_null_ = Verdict::kNo;
    nodes_.clear();
    tops_.clear();
}

void Union::add(const Condition& part) {
    const Extent extent = part.extent();
    const auto number = static_cast<std::uint32_t>(all_.parts.size());
    extent_ = number == 0 ? extent : extent_of_either(extent_, extent);
    on_null_ = std::max(on_null_, part.judge_null());
    all_.parts.push_back(with_extent({&part, number, 0, {}}, extent));
}

Union::Node& Union::make_node(Prefix prefix, const std::vector<Part>& candidates) const {
    Node node = {prefix, {}};
    const KeyRange keys = prefix.range();
    std::size_t smaller_parts = 0;
    for (const Part& part : candidates) {
        check_interrupt();
        if (!keys.overlaps(part.keys)) continue;
        const Verdict verdict =
            part.keys.contains(keys) ? part.condition->judge_range(prefix) : Verdict::kMaybe;
        if (verdict == Verdict::kYes) return nodes_.emplace_back(Node{prefix, {part}, true});
        if (verdict == Verdict::kNo) continue;
        node.parts.push_back(part);
        smaller_parts += prefix.level() < part.level + kLevelsBelowPart ? 1 : 0;
    }
    node.is_divisible = smaller_parts > kFewParts && !prefix.is_leaf();
    return nodes_.emplace_back(std::move(node));
}

// Null if the prefix spans several sections.
Union::Node* Union::top_for(Prefix prefix) const {
    for (Node* top : tops_) {
        if (top->prefix.contains(prefix)) return top;
    }
    if (layout_.main_keys().contains(prefix.key()))
        return tops_.emplace_back(&make_node(prefix.ancestor(0), all_.parts));
    for (const Prefix section : layout_.others) {
        if (!section.contains(prefix)) continue;
        std::vector<Part> parts;
        parts.reserve(all_.parts.size());
        for (const Part& part : all_.parts) {
            check_interrupt();
            parts.push_back(with_extent(part, part.condition->extent_in(section)));
        }
        return tops_.emplace_back(&make_node(section, parts));
    }
    return nullptr;
}

// The prefix's own node, or that of an ancestor.
const Union::Node& Union::node_for(Prefix prefix) const {
    Node* node = all_.parts.size() > kFewParts ? top_for(prefix) : nullptr;
    if (node == nullptr) return all_;
    while (node->is_divisible && node->prefix != prefix) {
        const int digit = prefix < node->prefix ? 0 : 1;
        Node*& child = node->children[digit];
        if (child == nullptr) child = &make_node(node->prefix.child(digit), node->parts);
        node = child;
    }
    return *node;
}

Verdict Union::judge_key(Key key) const {
    return greatest(parts_near(key), [key](const Condition& part) { return part.judge_key(key); });
}

void Union::judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const {
    const std::optional<Prefix> prefix = common_ancestor(Prefix(keys[0]), Prefix(keys[count - 1]));
    const Node& node = prefix ? node_for(*prefix) : all_;
    if (count > 1 && (node.is_divisible || (&node == &all_ && node.parts.size() > kFewParts))) {
        judge_keys(keys, count / 2, verdicts);
        judge_keys(keys + count / 2, count - count / 2, verdicts + count / 2);
        return;
    }
    std::fill_n(verdicts, count, Verdict::kNo);
    greatest(node.parts, [&](const Condition& part) {
        if (prefix && count >= kKeysWorthARange && part.judge_range(*prefix) == Verdict::kNo)
            return Verdict::kNo;
        std::array<Verdict, kKeyBatch> own;
        part.judge_keys(keys, count, own.data());
        for (std::size_t i = 0; i < count; ++i) verdicts[i] = std::max(verdicts[i], own[i]);
        return *std::min_element(verdicts, verdicts + count);
    });
}

Verdict Union::judge_range(Prefix prefix) const {
    const Node& node = node_for(prefix);
    if (node.is_certain) return Verdict::kYes;
    if (node.is_divisible) return Verdict::kMaybe;
    return greatest(node.parts,
                    [prefix](const Condition& part) { return part.judge_range(prefix); });
}

Extent Union::extent_in(Prefix section) const {
    std::optional<Extent> whole;
    for (const Part& part : all_.parts) {
        check_interrupt();
        const Extent own = part.condition->extent_in(section);
        whole = whole ? extent_of_either(*whole, own) : own;
    }
    return whole.value_or(Extent());
}

}  // namespace sfc
