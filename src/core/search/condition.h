// What a search looks for: a test on keys that can also answer for a whole range of them.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/cell/cell.h"
#include "core/region/region.h"

namespace sfc {

// In this order, "and" is the minimum and "or" the maximum.
enum class Verdict : std::uint8_t { kNo, kMaybe, kYes };

// Where a search should start.
struct Extent {
    // Every matching key is a descendant or an ancestor of this cell. None: anywhere.
    std::optional<Cell> cell;
    // Cells of this level are about as large as what matches. Only speed depends on it.
    int level = 0;
};

Extent extent_of(const Cap& cap);

// The extent's cell, or its ancestor if it is below level `deepest`; or else the twelve roots.
std::vector<Cell> starting_cells(const Extent& extent, int deepest);

class Condition {
  public:
    virtual ~Condition() = default;

    // kMaybe means that the key alone cannot settle it, and the row must be checked.
    virtual Verdict judge_key(Cell cell) const = 0;

    // The same for 1 to kKeyBatch keys.
    virtual void judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const {
        for (std::size_t i = 0; i < count; ++i) verdicts[i] = judge_key(Cell(keys[i]));
    }

    // kNo or kYes only if judge_key() says so of the cell and of all its descendants.
    virtual Verdict judge_range(Cell cell) const = 0;

    virtual Extent extent() const = 0;
};

// The same verdict on every key.
class ConstantCondition final : public Condition {
  public:
    explicit ConstantCondition(Verdict verdict) : verdict_(verdict) {}

    Verdict judge_key(Cell /*cell*/) const override { return verdict_; }
    Verdict judge_range(Cell /*cell*/) const override { return verdict_; }
    Extent extent() const override { return {}; }

    static const ConstantCondition& of(Verdict verdict);

  private:
    Verdict verdict_;
};

class RegionCondition final : public Condition {
  public:
    enum class Test : std::uint8_t {
        kTouches,
        kLiesInside,
        kMayHoldMatch,  // the region stands in for another test, which crossing keys still need
    };

    RegionCondition(const Region& region, Test test);

    Verdict judge_key(Cell cell) const override;
    void judge_keys(const Key* keys, std::size_t count, Verdict* verdicts) const override;
    Verdict judge_range(Cell cell) const override;
    Extent extent() const override { return extent_of(region_->bound()); }

  private:
    const Region* region_;
    Verdict on_crossing_key_;
};

class HierarchyCondition final : public Condition {
  public:
    // What a key must be of `cell`; each includes the cell itself.
    enum class Test : std::uint8_t { kDescendant, kAncestor, kEither };

    HierarchyCondition(Cell cell, Test test) : cell_(cell), test_(test) {}

    Verdict judge_key(Cell cell) const override;
    Verdict judge_range(Cell cell) const override;
    Extent extent() const override { return {cell_, cell_.level()}; }

  private:
    Cell cell_;
    Test test_;
};

// The "and" or the "or" of one or more conditions, which it does not own.
class Junction final : public Condition {
  public:
    enum class Kind : std::uint8_t { kAll, kAny };

    explicit Junction(Kind kind) : kind_(kind) {}

    void clear() { parts_.clear(); }
    void add(const Condition& part) { parts_.push_back(&part); }

    Verdict judge_key(Cell cell) const override { return combine(&Condition::judge_key, cell); }
    Verdict judge_range(Cell cell) const override { return combine(&Condition::judge_range, cell); }
    Extent extent() const override;

  private:
    Verdict combine(Verdict (Condition::*judge)(Cell) const, Cell cell) const;

    Kind kind_;
    std::vector<const Condition*> parts_;
};

}  // namespace sfc
