#include "postgis/outline_cache.h"

#include "pg/server/compat.h"

extern "C" {
#include "access/htup_details.h"
#include "access/transam.h"
#include "access/xact.h"
#include "utils/guc.h"
}

namespace sfc::postgis {
namespace {

constexpr int kDefaultKilobytes = 64 * 1024;
int budget_kilobytes = kDefaultKilobytes;

std::size_t budget() { return std::size_t{1024} * budget_kilobytes; }

}  // namespace

void OutlineCache::define_setting() {
    DefineCustomIntVariable(
        "sfcindex.outline_memory",
        "Sets the memory in which a connection keeps prepared outlines of large rows.", nullptr,
        &budget_kilobytes, kDefaultKilobytes, 0, MAX_KILOBYTES, PGC_USERSET, GUC_UNIT_KB, nullptr,
        [](int kilobytes, void* /*extra*/) {
            of_connection().shrink_to(std::size_t{1024} * kilobytes);
        },
        nullptr);
}

OutlineCache& OutlineCache::of_connection() {
    static OutlineCache cache;
    return cache;
}

// An outline in the plane takes a little over twice the room of its value.
std::size_t OutlineCache::largest_value() { return budget() / 3; }

// A value that is stored in the row is its own identity.
//
// Server rule: one that is stored out of line never changes, but once it is vacuumed away its TOAST
// id may be used again; see toast_save_datum(). So the identity also names the row version, by its
// position and by the transaction and the command that made it.
OutlineCache::Lookup OutlineCache::find(const pg::SourceRow& row, const Query& query) {
    const auto* stored = reinterpret_cast<const varlena*>(DatumGetPointer(row.value));
    const bool is_elsewhere = VARATT_IS_EXTERNAL(stored);
    if (is_elsewhere && (!VARATT_IS_EXTERNAL_ONDISK(stored) || row.header == nullptr))
        return {nullptr, false};
    if (is_elsewhere) forget_if_transaction_ids_may_repeat();

    return pg::guarded([&]() -> Lookup {
        wanted_.clear();
        query.append_question(wanted_);
        wanted_.append(reinterpret_cast<const char*>(stored), VARSIZE_ANY(stored));
        if (is_elsewhere) {
            append_bytes(wanted_, row.position,
                         TransactionId{HeapTupleHeaderGetRawXmin(row.header)},
                         CommandId{HeapTupleHeaderGetRawCommandId(row.header)});
        }
        if (const auto found = by_identity_.find(wanted_); found != by_identity_.end()) {
            entries_.splice(entries_.begin(), entries_, found->second);
            return {&entries_.front().outline, false};
        }
        // A sighting is used up by preparing, so a row that is pushed out must be seen twice again.
        const std::uint64_t hash = std::hash<std::string>()(wanted_);
        std::uint32_t& sighting = sightings_[hash % sightings_.size()];
        const bool is_second = sighting == hash >> 32;
        sighting = is_second ? 0 : hash >> 32;
        return {nullptr, is_second};
    });
}

const StoredOutline& OutlineCache::add(StoredOutline outline) {
    std::list<Entry> added;
    added.push_back({wanted_, std::move(outline), 0});
    by_identity_.emplace(added.front().identity, added.begin());
    entries_.splice(entries_.begin(), added);
    return entries_.front().outline;
}

void OutlineCache::keep_within_budget() {
    Entry& used = entries_.front();
    const std::size_t bytes =
        2 * sizeof(Entry) + used.identity.size() + used.outline.prepared.memory_used();
    bytes_ += bytes - std::exchange(used.bytes, bytes);
    shrink_to(budget());
}

void OutlineCache::shrink_to(std::size_t bytes) {
    while (!entries_.empty() && (bytes_ > bytes || bytes == 0)) {
        by_identity_.erase(entries_.back().identity);
        bytes_ -= entries_.back().bytes;
        entries_.pop_back();
    }
}

void OutlineCache::forget_if_transaction_ids_may_repeat() {
    constexpr uint64 kSafeDistance = uint64{1} << 30;
    if (std::exchange(checked_in_, GetCurrentTransactionStartTimestamp()) ==
        GetCurrentTransactionStartTimestamp())
        return;
    const uint64 now = U64FromFullTransactionId(ReadNextFullTransactionId());
    if (now - oldest_transaction_ < kSafeDistance) return;
    shrink_to(0);
    oldest_transaction_ = now;
}

}  // namespace sfc::postgis
