#include "pg/values/shape_cache.h"

#include <climits>
#include <utility>

extern "C" {
#include "utils/guc.h"
#include "utils/memutils.h"
}

namespace sfc::pg {
namespace {

constexpr int kDefaultKilobytes = 64 * 1024;
constexpr std::size_t kMostNewcomers = 8;
constexpr std::size_t kOlderNewcomerBytes = std::size_t{16} << 20;  // for all but the last used

int budget_kilobytes = kDefaultKilobytes;

ShapeCache& the_cache() {
    static ShapeCache cache;
    return cache;
}

}  // namespace

void ShapeCache::define_setting() {
    DefineCustomIntVariable(
        "sfcindex.outline_memory",
        "Sets the memory in which a connection keeps prepared outlines of large shapes.", nullptr,
        &budget_kilobytes, kDefaultKilobytes, 0, MAX_KILOBYTES, PGC_USERSET, GUC_UNIT_KB, nullptr,
        [](int kilobytes, void* /*extra*/) {
            budget_kilobytes = kilobytes;
            the_cache().keep_within_bounds();
        },
        nullptr);
}

ShapeCache& ShapeCache::of_connection() {
    ShapeCache& cache = the_cache();
    if (cache.awaits_transaction_end_) return cache;
    auto* at_end = static_cast<MemoryContextCallback*>(
        MemoryContextAllocZero(TopTransactionContext, sizeof(MemoryContextCallback)));
    at_end->func = [](void* /*argument*/) {
        ShapeCache& own = the_cache();
        own.awaits_transaction_end_ = false;
        while (!own.newcomers_.entries.empty()) own.drop_oldest(own.newcomers_);
        own.keep_within_bounds();
    };
    MemoryContextRegisterResetCallback(TopTransactionContext, at_end);
    cache.awaits_transaction_end_ = true;
    return cache;
}

std::size_t ShapeCache::budget() { return std::size_t{1024} * budget_kilobytes; }

// An outline in the plane takes a little over twice the room of its value.
std::size_t ShapeCache::largest_value() { return budget() / 3; }

ShapeCache::Lookup ShapeCache::find(std::string_view identity) {
    keep_within_bounds();
    const std::uint64_t hash = std::hash<std::string_view>()(identity);
    if (const auto found = by_identity_.find({identity, hash}); found != by_identity_.end()) {
        std::list<Entry>& entries = found->second->shelf->entries;
        entries.splice(entries.begin(), entries, found->second);
        return {entries.front().shape, {}};
    }
    // A second miss uses up the first, so a shape that is pushed out must be missed twice again.
    std::uint32_t& miss = misses_[hash % misses_.size()];
    const bool is_second = miss == hash >> 32;
    miss = is_second ? 0 : hash >> 32;
    return {nullptr, {is_second, hash}};
}

void ShapeCache::keep(std::string identity, std::shared_ptr<const Prepared> shape, Miss miss) {
    const bool stays = miss.is_second && identity.size() + shape->memory_used() <= budget();
    Shelf& shelf = stays ? regulars_ : newcomers_;
    std::list<Entry> added;
    added.push_back({std::move(identity), miss.hash, std::move(shape), &shelf});
    if (!by_identity_.emplace(Hashed{added.front().identity, miss.hash}, added.begin()).second)
        return;
    shelf.entries.splice(shelf.entries.begin(), added);
    keep_within_bounds();
}

// A shape grows while it is used, so the last used of each shelf is weighed again.
void ShapeCache::keep_within_bounds() {
    for (Shelf* shelf : {&newcomers_, &regulars_}) {
        if (shelf->entries.empty()) continue;
        Entry& last_used = shelf->entries.front();
        const std::size_t bytes =
            2 * sizeof(Entry) + last_used.identity.size() + last_used.shape->memory_used();
        shelf->bytes += bytes - std::exchange(last_used.bytes, bytes);
    }
    while (regulars_.bytes > budget()) drop_oldest(regulars_);
    while (newcomers_.entries.size() > kMostNewcomers ||
           (newcomers_.entries.size() > 1 &&
            newcomers_.bytes - newcomers_.entries.front().bytes > kOlderNewcomerBytes)) {
        drop_oldest(newcomers_);
    }
}

void ShapeCache::drop_oldest(Shelf& shelf) {
    by_identity_.erase({shelf.entries.back().identity, shelf.entries.back().hash});
    shelf.bytes -= shelf.entries.back().bytes;
    shelf.entries.pop_back();
}

}  // namespace sfc::pg
