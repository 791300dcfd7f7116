#include "pg/scan/nearest_rows.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "core/cell/cell_size.h"

namespace sfc::pg {

void NearestRows::start(const Condition* condition, const std::optional<Origin>& origin) {
    cursor_.start(condition, origin ? &origin->target : nullptr);
}

bool NearestRows::next() {
    while (const std::optional<NearestCursor::Entry> entry = cursor_.next()) {
        if (table_.load(*entry->page, entry->i) && table_.passes_filters(entry->needs_recheck))
            return true;
        CHECK_FOR_INTERRUPTS();
    }
    return false;
}

ReorderedRows::Rank ReorderedRows::rank_of(double distance) {
    if (std::isnan(distance)) return kNullRank - 1;
    Rank bits = 0;
    if (distance > 0) std::memcpy(&bits, &distance, sizeof(bits));
    return bits;
}

void ReorderedRows::start(const Condition* condition, const std::optional<Origin>& origin) {
    cursor_.start(condition, origin ? &origin->target : nullptr);
    error_ = origin ? std::optional(origin->error) : std::nullopt;
    waiting_.clear();
    look_ahead();
}

void ReorderedRows::look_ahead() {
    const std::optional<NearestCursor::Entry> entry = cursor_.next();
    if (!entry) {
        ahead_.reset();
        return;
    }
    const RowRef row = entry->page->rows[entry->i].with_recheck(entry->needs_recheck);
    if (!error_) {
        ahead_ = {row, kNullRank, kNullRank};
        return;
    }
    if (std::isinf(*error_)) {
        ahead_ = {row, rank_of(0), kNullRank};
        return;
    }
    // A point of NaNs has no key, and yet a distance: NaN, or more than any on the globe.
    if (entry->key() == kNullKey) {
        ahead_ = {row, rank_of(2 * kPi * kEarthRadius), kNullRank};
        return;
    }
    // The bound is at most one radius short of the cell's distance, and the cell is two across.
    const double bound = entry->lower_bound.metres();
    const double radius = 2 * cell_radius(Cell(entry->key()).level()).half_tangent() * kEarthRadius;
    ahead_ = {row, rank_of(bound - *error_), rank_of(bound + 3 * radius + *error_)};
}

bool ReorderedRows::is_next(Rank distance) const {
    return (!ahead_ || distance <= ahead_->least) &&
           (waiting_.empty() || distance <= waiting_.front().distance);
}

bool ReorderedRows::next() {
    for (;;) {
        if (!waiting_.empty() && is_next(waiting_.front().distance)) {
            std::pop_heap(waiting_.begin(), waiting_.end());
            const RowRef row = waiting_.back().row;
            waiting_.pop_back();
            if (table_.load_from_heap(row)) return true;
            continue;
        }
        if (!ahead_) return false;
        const Candidate candidate = *ahead_;
        look_ahead();
        if (!table_.load_from_heap(candidate.row) ||
            !table_.passes_filters(candidate.row.needs_recheck())) {
            continue;
        }
        if (is_next(candidate.most)) return true;

        bool is_null = false;
        const Datum result = table_.evaluate(distance_, &is_null);
        const Rank distance = is_null ? kNullRank : rank_of(DatumGetFloat8(result));
        if (is_next(distance)) return true;
        guarded([&] { waiting_.push_back({distance, candidate.row}); });
        std::push_heap(waiting_.begin(), waiting_.end());
    }
}

}  // namespace sfc::pg
