// What a search looks for: a test on keys that can also answer for a whole range of them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/search/key_layout.h"

namespace sfc {

// Searches hand over at most this many keys at a time.
inline constexpr std::size_t kKeyBatch = 32;

// In this order, "and" is the minimum and "or" the maximum.
enum class Verdict : std::uint8_t { kNo, kMaybe, kYes };

inline Verdict without_doubt(Verdict verdict) {
    return verdict == Verdict::kNo ? verdict : Verdict::kYes;
}

// Where a search of a section should start.
struct Extent {
    // Every matching key there is a descendant or an ancestor of this. None: anywhere.
    std::optional<Prefix> prefix;
    // Prefixes of this level are about as large as what matches. Only speed depends on it.
    int level = 0;
};

// A few disjoint prefixes, in key order, that hold every matching key of a section. Where the
// extent lies across a border of the curve they are far smaller than it. None, if they are not
// known.
struct Patch {
    std::array<Prefix, 8> prefixes;
    std::size_t count = 0;
    double fill = 1;  // the share of their keys that would match, if those were spread evenly
};

// The extent of whatever matches in either.
Extent extent_of_either(const Extent& a, const Extent& b);

// In key order: the extent's prefix, or its ancestor if it is below level `deepest`, or else the
// main roots; and then the tops of the other sections.
std::vector<Prefix> starting_prefixes(const Extent& extent, const KeyLayout& layout, int deepest);

class Condition {
  public:
    virtual ~Condition() = default;

    // kMaybe means that the key alone cannot settle it, and the row must be rechecked.
    virtual Verdict judge_key(Key key) const = 0;

    // judge_key() for 1 to kKeyBatch ascending keys.
    virtual void judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const {
        for (std::size_t i = 0; i < count; ++i) verdicts[i] = judge_key(keys[i]);
    }

    // kNo or kYes only if that is true of every key in the prefix's range.
    virtual Verdict judge_range(Prefix prefix) const = 0;

    // On the rows whose key is null. Never kYes.
    virtual Verdict judge_null() const { return Verdict::kNo; }

    // In the main section, and in one of the others.
    virtual Extent extent() const = 0;
    virtual Extent extent_in(Prefix /*section*/) const { return {}; }

    // In a section other than the main one.
    virtual Patch patch_in(Prefix /*section*/) const { return {}; }
};

// The same verdict on every key. A row without one is as doubtful as the others, or else fails.
class ConstantCondition final : public Condition {
  public:
    explicit ConstantCondition(Verdict verdict) : verdict_(verdict) {}

    Verdict judge_key(Key /*key*/) const override { return verdict_; }
    Verdict judge_range(Prefix /*prefix*/) const override { return verdict_; }
    Verdict judge_null() const override {
        return verdict_ == Verdict::kMaybe ? verdict_ : Verdict::kNo;
    }
    Extent extent() const override { return {}; }

    static const ConstantCondition& of(Verdict verdict);

  private:
    Verdict verdict_;
};

// The conditions that leave every row in doubt, and that no row meets. Each has one address.
inline const Condition& unbounded() { return ConstantCondition::of(Verdict::kMaybe); }
inline const Condition& nothing() { return ConstantCondition::of(Verdict::kNo); }

// Another condition, which must outlive this, but rows with one key are in doubt. That is kNullKey,
// or else a section by itself.
class OrKey final : public Condition {
  public:
    OrKey(const Condition& other, Key key) : other_(other), key_(key) {}

    Verdict judge_key(Key key) const override {
        return key == key_ ? Verdict::kMaybe : other_.judge_key(key);
    }
    void judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const override {
        if (KeyRange{keys[0], keys[count - 1]}.contains(key_))
            return Condition::judge_keys(keys, count, verdicts);
        other_.judge_keys(keys, count, verdicts);
    }
    Verdict judge_range(Prefix prefix) const override {
        return prefix.range().contains(key_) ? Verdict::kMaybe : other_.judge_range(prefix);
    }
    Verdict judge_null() const override {
        return key_ == kNullKey ? Verdict::kMaybe : other_.judge_null();
    }
    Extent extent() const override { return other_.extent(); }
    Extent extent_in(Prefix section) const override { return other_.extent_in(section); }
    Patch patch_in(Prefix section) const override { return other_.patch_in(section); }

  private:
    const Condition& other_;
    Key key_;
};

// A key's place in the tree.
class HierarchyCondition final : public Condition {
  public:
    // What a key must be of `prefix`; each includes the prefix's own key.
    enum class Test : std::uint8_t { kDescendant, kAncestor, kEither };

    HierarchyCondition(Prefix prefix, Test test) : prefix_(prefix), test_(test) {}

    Verdict judge_key(Key key) const override;
    Verdict judge_range(Prefix prefix) const override;
    Extent extent() const override { return {prefix_, prefix_.level()}; }

  private:
    Prefix prefix_;
    Test test_;
};

// Passes every key but those among `trusted` that another condition is sure of. That must outlive
// this.
class Unless final : public Condition {
  public:
    Unless(const Condition& other, KeyRange trusted) : other_(&other), trusted_(trusted) {}

    Verdict judge_key(Key key) const override;
    void judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const override;
    Verdict judge_range(Prefix prefix) const override;
    Verdict judge_null() const override { return Verdict::kMaybe; }
    Extent extent() const override { return {}; }

  private:
    Verdict on_key(Key key, Verdict other) const {
        return other == Verdict::kYes && trusted_.contains(key) ? Verdict::kNo : Verdict::kYes;
    }

    const Condition* other_;
    KeyRange trusted_;
};

// Passes each key that another condition does not rule out, for rows that will be tested anyway.
// The other must outlive this.
class Candidates final : public Condition {
  public:
    explicit Candidates(const Condition& other) : other_(&other) {}

    Verdict judge_key(Key key) const override { return without_doubt(other_->judge_key(key)); }
    void judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const override {
        other_->judge_keys(keys, count, verdicts);
        for (std::size_t i = 0; i < count; ++i) verdicts[i] = without_doubt(verdicts[i]);
    }
    Verdict judge_range(Prefix prefix) const override { return other_->judge_range(prefix); }
    Verdict judge_null() const override { return other_->judge_null(); }
    Extent extent() const override { return other_->extent(); }
    Extent extent_in(Prefix section) const override { return other_->extent_in(section); }
    Patch patch_in(Prefix section) const override { return other_->patch_in(section); }

  private:
    const Condition* other_;
};

// The "and" of one or more conditions, which it does not own.
class Intersection final : public Condition {
  public:
    void clear() { parts_.clear(); }
    void add(const Condition& part) { parts_.push_back(&part); }

    Verdict judge_key(Key key) const override;
    void judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const override;
    Verdict judge_range(Prefix prefix) const override;
    Verdict judge_null() const override;
    Extent extent() const override;
    Extent extent_in(Prefix section) const override;
    Patch patch_in(Prefix section) const override;

  private:
    template <typename Judge>
    Verdict least(Judge judge) const;
    template <typename ExtentOf>
    Extent smallest(ExtentOf extent_of) const;

    std::vector<const Condition*> parts_;
};

}  // namespace sfc
