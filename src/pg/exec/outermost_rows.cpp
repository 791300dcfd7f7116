#include "pg/exec/outermost_rows.h"

#include <algorithm>

namespace sfc::pg {
namespace {

// To find the very outermost key can take every leaf, as when the rows lie on one line. A seed need
// only be near it, so its search keeps no more leaves than this, and fetches no more rows.
constexpr std::size_t kMostSeedLeaves = 48;
constexpr int kMostSeedRows = 500;

// To seed a small group takes longer than to read it all. Of many, only one in so many is seeded,
// so that the seeds take no more than about one pass over the index.
std::size_t seeding_stride(const KeyIndex& index) {
    constexpr std::size_t kAlwaysSeeded = 8;
    const std::size_t groups = index.group_count();
    if (groups <= kAlwaysSeeded) return 1;
    const std::size_t affordable =
        RelationGetNumberOfBlocks(index.relation()) / (kSides.size() * kMostSeedLeaves);
    return 1 + (groups - 1) / std::max(affordable, kAlwaysSeeded);
}

}  // namespace

OutermostRows::OutermostRows(RowPipeline pipeline, ExtentCallState& call)
    : pipeline_(pipeline),
      call_(call),
      rows_(pipeline, alone_, 1, RowBatch::most_rows(), false),
      seeds_(pipeline.index) {}

void OutermostRows::start(const Condition* condition, const Metric& /*metric*/) {
    wanted_ = condition;
    beyond_.clear();
    seed_searches_ = 0;
    stride_ = seeding_stride(pipeline_.index);
    sweep(Phase::kPlaceless, placeless_);
}

bool OutermostRows::next() {
    if (phase_ == Phase::kPlaceless) {
        if (rows_.next()) return true;
        pipeline_.fetcher.restart();
        phase_ = Phase::kSeeds;
    }
    while (phase_ == Phase::kSeeds) {
        const std::size_t search = seed_searches_++;
        const std::size_t group = search / kSides.size() * stride_;
        if (group >= pipeline_.index.group_count()) {
            sweep(Phase::kBeyondBox, beyond_);
        } else if (find_seed(group, kSides[search % kSides.size()])) {
            return true;
        }
    }
    while (rows_.next()) {
        if (phase_ == Phase::kEveryRow || take_row()) return true;
        CHECK_FOR_INTERRUPTS();
    }
    return false;
}

// Valid until the next call.
const Condition& OutermostRows::wanted_and(const Condition& part) {
    guarded([&] {
        searched_.clear();
        searched_.add(part);
        if (wanted_ != nullptr) searched_.add(*wanted_);
    });
    return searched_;
}

// Starts a range search, whose rows are fetched in the order of the heap.
void OutermostRows::sweep(Phase phase, const Condition& part) {
    phase_ = phase;
    pipeline_.fetcher.restart();
    rows_.start(&wanted_and(part), Metric::unknown());
}

// Returns whether the slot has a row to give.
bool OutermostRows::find_seed(std::size_t group, Side side) {
    seeds_.start(group, &wanted_and(beyond_), FromSide::of(side), kMostSeedLeaves);
    for (int fetched = 0; fetched < kMostSeedRows; ++fetched) {
        CHECK_FOR_INTERRUPTS();
        const std::optional<NearestCursor::Entry> entry = seeds_.next();
        if (!entry) break;
        if (pipeline_.fetcher.fetch(*entry->page, entry->i) &&
            pipeline_.filter.passes(entry->needs_recheck))
            return take_row();
    }
    return false;
}

// For the row in the slot, which has passed. Returns whether to give it.
bool OutermostRows::take_row() {
    const RowBox row = call_.box_of(pipeline_.filter.evaluate(call_.argument));
    if (row.is_misfiled) {
        sweep(Phase::kEveryRow, placed_);
        return false;
    }
    if (!beyond_.include(row.box)) return false;
    // While the box grows, a large batch would be full of rows that it is about to take in.
    rows_.gather_less();
    return true;
}

}  // namespace sfc::pg
