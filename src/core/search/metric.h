// What a nearest search sorts by: the distance from some origin, known through bounds on keys.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

#include "core/search/condition.h"

namespace sfc {

// The value of an ORDER BY expression, which sorts as the server sorts it: numbers, infinity, NaN,
// null.
class Distance {
  public:
    // For a bound, which counts as zero if it is less.
    explicit Distance(double value) {
        if (value > 0) std::memcpy(&bits_, &value, sizeof(bits_));
        bits_ = std::isnan(value) ? UINT64_MAX - 1 : bits_ + 1;
    }

    // For the expression's own value. All negative ones count as the same.
    static Distance measured(double value) { return value < 0 ? negative() : Distance(value); }

    static Distance negative() {
        Distance first(0);
        first.bits_ = 0;
        return first;
    }

    static Distance null() {
        Distance last(0);
        last.bits_ = UINT64_MAX;
        return last;
    }

    // `factor` is positive. A negative distance, NaN and null stay as they are.
    Distance times(double factor) const {
        const std::uint64_t bits = bits_ - 1;
        double value = 0;
        std::memcpy(&value, &bits, sizeof(value));
        return std::isnan(value) ? *this : Distance(value * factor);
    }

    friend bool operator<=(Distance a, Distance b) { return a.bits_ <= b.bits_; }

    // As an integer that sorts in the same order.
    std::int64_t rank() const { return static_cast<std::int64_t>(bits_ ^ kTopBit); }
    static Distance of_rank(std::int64_t rank) {
        Distance distance(0);
        distance.bits_ = static_cast<std::uint64_t>(rank) ^ kTopBit;
        return distance;
    }

  private:
    static constexpr std::uint64_t kTopBit = std::uint64_t{1} << 63;

    std::uint64_t bits_ = 0;
};

struct DistanceRange {
    Distance least;
    Distance most;
};

// A positive factor that another program applies to a distance, in a few steps that each round.
class Scale {
  public:
    explicit Scale(double factor = 1) : factor_(factor) {}

    double factor() const { return factor_; }

    // Bounds on the scaled distance.
    Distance least_of(Distance least) const { return least.times(factor_ * (1 - kRounding)); }
    Distance most_of(Distance most) const { return most.times(factor_ * (1 + kRounding)); }

    // Bounds on a distance that is `scaled` once it is scaled.
    double least_before(double scaled) const { return -most_before(-scaled); }
    double most_before(double scaled) const {
        return (scaled * (scaled > 0 ? 1 + kRounding : 1 - kRounding) + kUnderflow) / factor_;
    }

  private:
    static constexpr double kRounding = 1e-12;
    static constexpr double kUnderflow = 1e-200;

    double factor_;
};

// A bound is a number from zero up that is no more than the distance of any key that it is
// for, on any scale that grows with the distance. As it stands, this class knows nothing: every
// bound is zero, and keys come in any order.
class Metric {
  public:
    virtual ~Metric() = default;

    // A leaf of the main section at or near the origin, where the search starts.
    virtual Key home() const { return kAllKeys.first; }

    // The leaf of `prefix` that is worth reading first. That of another section is its home.
    virtual Key nearest_leaf(Prefix /*prefix*/) const { return home(); }

    // For every key in the prefix's range.
    virtual double bound_within(Prefix /*prefix*/) const { return 0; }

    // For every key of the same section outside `prefix`, which holds that section's home.
    virtual double bound_outside(Prefix /*prefix*/) const { return 0; }

    // For each of 1 to kKeyBatch ascending keys. There is room for kKeyBatch bounds.
    virtual void bound_keys(const Key* /*keys*/, std::size_t count, double* bounds) const {
        std::fill_n(bounds, count, 0);
    }

    // A metric may be quick in bound_keys() and exact only on demand. It then says whether a key
    // with that bound is certain to come before anything whose bound is `next`.
    virtual bool comes_before(Key /*key*/, double /*bound*/, double /*next*/) const { return true; }
    virtual double exact_bound(Key key) const {
        double bounds[kKeyBatch];
        bound_keys(&key, 1, bounds);
        return bounds[0];
    }

    // Where only the row can settle its distance: what that may be, given the row's key, which may
    // be kNullKey, and its bound. The least must hold for every greater bound too.
    virtual DistanceRange row_distance(Key /*key*/, double /*bound*/) const {
        return {Distance(0), Distance::null()};
    }

    static const Metric& unknown() {
        static const Metric metric;
        return metric;
    }
};

// The order of another metric, which must outlive this, where the ORDER BY expression is scaled.
class ScaledMetric final : public Metric {
  public:
    ScaledMetric(const Metric& other, Scale scale) : other_(&other), scale_(scale) {}

    Key home() const override { return other_->home(); }
    Key nearest_leaf(Prefix prefix) const override { return other_->nearest_leaf(prefix); }
    double bound_within(Prefix prefix) const override { return other_->bound_within(prefix); }
    double bound_outside(Prefix prefix) const override { return other_->bound_outside(prefix); }
    void bound_keys(const Key* keys, std::size_t count, double* bounds) const override {
        other_->bound_keys(keys, count, bounds);
    }
    bool comes_before(Key key, double bound, double next) const override {
        return other_->comes_before(key, bound, next);
    }
    double exact_bound(Key key) const override { return other_->exact_bound(key); }
    DistanceRange row_distance(Key key, double bound) const override {
        const DistanceRange range = other_->row_distance(key, bound);
        return {scale_.least_of(range.least), scale_.most_of(range.most)};
    }

  private:
    const Metric* other_;
    Scale scale_;
};

// Every distance is null.
class NullMetric final : public Metric {
  public:
    DistanceRange row_distance(Key /*key*/, double /*bound*/) const override {
        return {Distance::null(), Distance::null()};
    }

    static const Metric& instance() {
        static const NullMetric metric;
        return metric;
    }
};

}  // namespace sfc
