#include "core/search/key_histogram.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <queue>
#include <utility>

namespace sfc {
namespace {

constexpr std::array<Key, 2> kEvenSpread = {kAllKeys.first, kAllKeys.last};

// Enough to follow a coastline as well as the sample can, for some tens of microseconds.
constexpr int kMostSplits = 200;

// Refining stops once the cells in doubt hold at most this many times what is settled. Counting
// half of them is then wrong by a factor of 1.5 at the very most.
constexpr double kTolerableDoubt = 1;

}  // namespace

KeyHistogram::KeyHistogram(const Key* bounds, std::size_t count)
    : bounds_(count < 2 ? kEvenSpread.data() : bounds), count_(std::max<std::size_t>(count, 2)) {}

double KeyHistogram::share_below(Key key) const {
    const Key* above = std::lower_bound(bounds_, bounds_ + count_, key);
    if (above == bounds_) return 0;
    if (above == bounds_ + count_) return 1;
    const double within =
        static_cast<double>(key - above[-1]) / static_cast<double>(above[0] - above[-1]);
    return (static_cast<double>(above - bounds_ - 1) + within) / static_cast<double>(count_ - 1);
}

double KeyHistogram::share_in(Cell cell) const {
    return share_below(cell.range().last + 1) - share_below(cell.range().first);
}

double KeyHistogram::share_matching(const Condition& condition) const {
    double settled = 0;
    double in_doubt = 0;
    std::priority_queue<std::pair<double, Cell>> doubtful;
    const auto weigh = [&](Cell cell) {
        const double share = share_in(cell);
        if (share <= 0) return;
        const Verdict verdict = condition.judge_range(cell);
        if (verdict == Verdict::kYes) settled += share;
        if (verdict != Verdict::kMaybe) return;
        in_doubt += share;
        doubtful.emplace(share, cell);
    };
    const Extent extent = condition.extent();
    for (const Cell cell : starting_cells(extent, kLeafLevel)) weigh(cell);

    // A coarse key above the extent weighs something only if it is common.
    const auto weigh_own_key = [&](Cell cell) {
        const Key* first = std::lower_bound(bounds_, bounds_ + count_, cell.key());
        const Key* last =
            std::find_if(first, bounds_ + count_, [cell](Key key) { return key != cell.key(); });
        if (last - first < 2 || condition.judge_key(cell) == Verdict::kNo) return;
        settled += static_cast<double>(last - first - 1) / static_cast<double>(count_ - 1);
    };
    for (int level = 0; extent.cell && level < extent.cell->level(); ++level) {
        weigh_own_key(extent.cell->ancestor(level));
    }
    for (int splits = 0;
         splits < kMostSplits && !doubtful.empty() && in_doubt > settled * kTolerableDoubt;
         ++splits) {
        const auto [share, cell] = doubtful.top();
        doubtful.pop();
        in_doubt -= share;
        weigh_own_key(cell);
        if (cell.is_leaf()) continue;
        weigh(cell.child(0));
        weigh(cell.child(1));
    }
    return std::clamp(settled + in_doubt / 2, 0.0, 1.0);
}

double KeyHistogram::share_in_typical(double steradians) const {
    constexpr std::size_t kSamples = 32;
    const double cells = 4 * kPi / kRootCount / std::max(steradians, 1e-20);
    if (cells <= 1) return std::min(1.0, steradians / (4 * kPi) * 2);
    const int level = std::min(static_cast<int>(std::log2(cells)), kLeafLevel);
    double total = 0;
    for (std::size_t i = 0; i < kSamples; ++i) {
        const Key key = bounds_[(2 * i + 1) * count_ / (2 * kSamples)];
        total += share_in(Cell(key | 1).ancestor(level));
    }
    return total / kSamples * std::min(1.0, std::ldexp(1 / cells, level));
}

double KeyHistogram::count_ancestors(int level, double distinct_keys) const {
    const double keys_per_bucket = distinct_keys / static_cast<double>(count_ - 1);
    const double keys_per_cell = std::ldexp(2, kLeafLevel - level);
    double cells = 1;
    for (std::size_t i = 1; i < count_; ++i) {
        cells += std::min(static_cast<double>(bounds_[i] - bounds_[i - 1]) / keys_per_cell,
                          keys_per_bucket);
    }
    return std::min(cells, distinct_keys);
}

}  // namespace sfc
