#include "core/search/nearest_search.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "core/cell/cell_size.h"
#include "core/cell/decode.h"
#include "core/cell/encode.h"
#include "core/sphere/sphere.h"
#include "core/support/interrupt.h"

namespace sfc {
namespace {

// Measuring this many keys costs about as much as bounding two halves of them.
constexpr std::uint32_t kFewKeys = 16;
static_assert(kFewKeys <= kKeyBatch);

}  // namespace

void NearestSearch::start(const Target& target, const Condition& condition, KeyLevel level) {
    target_ = target;
    condition_ = &condition;
    level_ = level;
    extent_ = condition.extent();
    home_ = leaf_at(target.bound().center).ancestor(level.value_or(kLeafLevel));
    at_home_ = true;
    rough_error_ = cell_radius(kLeafLevel) + target.bound().radius;
    queue_.clear();
    read_.clear();
    lent_ = nullptr;
    spent_.clear();
}

// Bounds are not negative, so they sort as their bits do, and one wide comparison without a branch
// orders two entries. A coarse target is at distance zero from many cells; taking the deepest of
// those first keeps the queue short.
inline bool NearestSearch::comes_after(const Entry& a, const Entry& b) {
    const auto priority = [](const Entry& entry) {
        std::uint64_t bits = 0;
        std::memcpy(&bits, &entry.bound, sizeof(bits));
        return static_cast<__uint128_t>(bits) << 64 | entry.rank;
    };
    return priority(a) > priority(b);
}

void NearestSearch::push(Entry entry) {
    entry.rank = static_cast<std::uint16_t>(static_cast<int>(entry.kind) << 8 |
                                            (kLeafLevel - entry.cell.level()));
    if (entry.page != nullptr) ++entry.page->users;
    queue_.push_back(entry);
    std::push_heap(queue_.begin(), queue_.end(),
                   [](const Entry& a, const Entry& b) { return comes_after(a, b); });
}

NearestSearch::Entry NearestSearch::pop() {
    std::pop_heap(queue_.begin(), queue_.end(),
                  [](const Entry& a, const Entry& b) { return comes_after(a, b); });
    const Entry entry = queue_.back();
    queue_.pop_back();
    lent_ = entry.page;
    return entry;
}

void NearestSearch::release(KeyPage* page) {
    if (page != nullptr && --page->users == 0) spent_.push_back(page);
}

KeyPage* NearestSearch::take_spent_page() {
    if (spent_.empty()) return nullptr;
    KeyPage* page = spent_.back();
    spent_.pop_back();
    return page;
}

NearestSearch::Step NearestSearch::next() {
    const auto read_page = [](PageRequest request) {
        return Step{Step::Kind::kReadPage, {}, {}, {}, {}, {}, request};
    };
    if (at_home_) return read_page({home_.key(), kAllKeys});

    for (std::size_t step = 0;; ++step) {
        check_interrupt(step);
        release(std::exchange(lent_, nullptr));
        if (queue_.empty()) return {Step::Kind::kDone, {}, {}, {}, {}, {}, {}};
        Entry entry = pop();
        switch (entry.kind) {
            case Kind::kRoughKey:
                // Only a near tie needs the exact distance.
                if (!queue_.empty() &&
                    queue_.front().bound <= entry.bound + rough_error_ + Arc::tiny(kTolerance)) {
                    entry.bound = target_->distance_to(entry.cell);
                    entry.kind = Kind::kMeasuredKey;
                    push(entry);
                    break;
                }
                [[fallthrough]];
            case Kind::kMeasuredKey:
                return {Step::Kind::kRows, entry.page,  entry.begin, entry.end,
                        entry.verdict,     entry.bound, {}};
            case Kind::kRestOfKey:
                return {Step::Kind::kReadRest, entry.page, {}, {}, {}, {}, {}};
            case Kind::kKeys: {
                const Key* keys = entry.page->keys;
                const Key own = entry.cell.key();
                const std::uint32_t low = first_at_least(keys, entry.begin, entry.end, own);
                const std::uint32_t high =
                    level_ ? low : first_at_least(keys, low, entry.end, own + 1);
                push_keys(*entry.page, entry.begin, low, entry.verdict);
                push_keys(*entry.page, low, high, entry.verdict);
                push_keys(*entry.page, high, entry.end, entry.verdict);
                break;
            }
            case Kind::kOwnKey:
                if (const KeyRange own = {entry.cell.key(), entry.cell.key()};
                    !read_.contains(own)) {
                    return read_page({own.first, own});
                }
                break;
            case Kind::kCell:
                if (const std::optional<Key> probe = next_probe(entry)) {
                    return read_page({*probe, read_.gap_around(*probe)});
                }
                break;
            case Kind::kOutside:
                step_outside(entry.cell);
                break;
        }
    }
}

void NearestSearch::add_page(KeyPage& page) {
    page.users = 1;
    if (!read_.overlaps(page.covered)) read_.add(page.covered);
    push_keys(page, 0, page.count, Verdict::kMaybe);
    if (page.unfinished) {
        const Cell cell(*page.unfinished);
        if (condition_->judge_key(cell) != Verdict::kNo) {
            push({target_->distance_to(cell), cell, &page, 0, 0, Kind::kRestOfKey, {}});
        }
    }
    release(&page);
    if (std::exchange(at_home_, false)) start_from_home_page();
}

// `verdict` is kYes if all these keys are known to match.
void NearestSearch::push_keys(KeyPage& page, std::uint32_t begin, std::uint32_t end,
                              Verdict verdict) {
    const Key* keys = page.keys;
    if (end - begin <= kFewKeys || keys[begin] == keys[end - 1]) {
        push_each_key(page, begin, end, verdict);
        return;
    }
    const Cell first(keys[begin]);
    const std::optional<Cell> cell = common_ancestor(first, Cell(keys[end - 1]));
    if (!cell) {
        const std::uint32_t split =
            first_at_least(keys, begin, end, first.ancestor(0).range().last + 1);
        push_keys(page, begin, split, verdict);
        push_keys(page, split, end, verdict);
        return;
    }
    if (verdict != Verdict::kYes) verdict = condition_->judge_range(*cell);
    if (verdict == Verdict::kNo) return;
    const Arc bound = cell->contains(home_) ? Arc::zero() : target_->lower_bound(*cell);
    push({bound, *cell, &page, static_cast<std::uint16_t>(begin), static_cast<std::uint16_t>(end),
          Kind::kKeys, verdict});
}

// There are few keys, or else they are all equal.
void NearestSearch::push_each_key(KeyPage& page, std::uint32_t begin, std::uint32_t end,
                                  Verdict verdict) {
    if (begin == end) return;
    const Key* keys = page.keys + begin;
    const std::uint32_t count = end - begin;
    const std::uint32_t distinct = keys[0] == keys[count - 1] ? 1 : count;
    std::array<Verdict, kKeyBatch> verdicts;
    verdicts.fill(verdict);
    if (verdict != Verdict::kYes) condition_->judge_keys(keys, distinct, verdicts.data());
    std::array<Arc, kKeyBatch> distances;
    center_distances(target_->bound().center, keys, distinct, distances.data());

    const bool is_small_target = target_->bound().radius <= cell_radius(kLeafLevel);
    for (std::uint32_t i = 0, next = 0; i < count; i = next) {
        const Cell cell(keys[i]);
        while (next < count && keys[next] == cell.key()) ++next;
        if (verdicts[i] == Verdict::kNo) continue;
        const bool is_rough = is_small_target && cell.is_leaf();
        push({is_rough ? distances[i] - rough_error_ : target_->distance_to(cell), cell, &page,
              static_cast<std::uint16_t>(begin + i), static_cast<std::uint16_t>(begin + next),
              is_rough ? Kind::kRoughKey : Kind::kMeasuredKey, verdicts[i]});
    }
}

KeyRange NearestSearch::keys_of(Cell cell) const {
    return cell.level() == level_ ? KeyRange{cell.key(), cell.key()} : cell.range();
}

void NearestSearch::push_cell(Cell cell) {
    if (read_.contains(keys_of(cell)) || condition_->judge_range(cell) == Verdict::kNo) return;
    push({target_->lower_bound(cell), cell, nullptr, 0, 0, Kind::kCell, {}});
}

void NearestSearch::push_own_key(Cell cell) {
    if (level_ || read_.contains({cell.key(), cell.key()})) return;
    if (condition_->judge_key(cell) == Verdict::kNo) return;
    const Arc bound = cell.contains(home_) ? Arc::zero() : target_->lower_bound(cell);
    push({bound, cell, nullptr, 0, 0, Kind::kOwnKey, {}});
}

// What is left lies outside the largest cell around the target that the first page covered.
void NearestSearch::start_from_home_page() {
    Cell cell = home_;
    for (int step = 32; step > 0; step /= 2) {
        if (step > cell.level()) continue;
        const Cell larger = cell.ancestor(cell.level() - step);
        if (read_.contains(larger.range())) cell = larger;
    }
    for (int level = 0; !level_ && level < cell.level(); ++level)
        push_own_key(cell.ancestor(level));
    push({target_->lower_bound_outside(cell), cell, nullptr, 0, 0, Kind::kOutside, {}});
}

void NearestSearch::step_outside(Cell cell) {
    if (extent_.cell && cell.contains(*extent_.cell)) return;
    if (cell.level() == 0) {
        for (Cell root = cell.next(); root != cell; root = root.next()) push_cell(root);
        return;
    }
    push_cell(cell.sibling());
    const Cell parent = cell.parent();
    push({target_->lower_bound_outside(parent), parent, nullptr, 0, 0, Kind::kOutside, {}});
}

// The key to read for this entry, if any. A cell that is partly read is split instead.
std::optional<Key> NearestSearch::next_probe(const Entry& entry) {
    const Cell cell = entry.cell;
    const KeyRange range = keys_of(cell);
    if (read_.contains(range)) return std::nullopt;
    if (range.first == range.last) return range.first;
    if (read_.overlaps(range)) {
        push_cell(cell.child(0));
        push_cell(cell.child(1));
        push_own_key(cell);
        return std::nullopt;
    }
    // The search has reached the cell's nearest point, so the page that it belongs on is needed
    // whatever else is. A nudge inwards keeps a point on a side from falling into the neighbour.
    push(entry);
    const Vec3 nearest = nearest_point(target_->bound().center, triangle_of(cell));
    const Cell leaf = leaf_at(nearest + center_of(cell) * 1e-6);
    return std::clamp(leaf.key(), range.first, range.last);
}

}  // namespace sfc
