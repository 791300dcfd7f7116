#include "pg/values/statistics.h"

#include <algorithm>
#include <array>

#include "core/key/format/sections.h"
#include "pg/server/border.h"
#include "pg/server/compat.h"

extern "C" {
#include "catalog/pg_statistic.h"
#include "lib/stringinfo.h"
#include "nodes/makefuncs.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
}

namespace sfc::pg {
namespace {

// From the range that pg_statistic.h leaves for private use.
constexpr int16 kFineHistogramKind = 21'912;

constexpr int kBucketsPerTarget = 20;
constexpr int kMostBuckets = 30'000;

struct StandardAnalysis {
    AnalyzeAttrComputeStatsFunc compute;
    void* data;
};

void add_fine_histogram(VacAttrStats* stats, AnalyzeAttrFetchFunc fetch, int row_count) {
    int16* slot_kind = std::find(stats->stakind, stats->stakind + STATISTIC_NUM_SLOTS, 0);
    const auto slot = slot_kind - stats->stakind;
    auto* keys = static_cast<Datum*>(palloc(row_count * sizeof(Datum)));
    int count = 0;
    for (int row = 0; row < row_count; ++row) {
        CHECK_FOR_INTERRUPTS();
        bool is_null = false;
        keys[count] = fetch(stats, row, &is_null);
        if (!is_null) ++count;
    }
    if (count < 2 || slot == STATISTIC_NUM_SLOTS) return;
    std::sort(keys, keys + count, [](Datum a, Datum b) {
        CHECK_FOR_INTERRUPTS();
        return a < b;
    });

    const int buckets =
        std::min({count - 1, kBucketsPerTarget * compat::statistics_target(stats), kMostBuckets});
    auto* bounds =
        static_cast<Datum*>(MemoryContextAlloc(stats->anl_context, (buckets + 1) * sizeof(Datum)));
    for (int64 i = 0; i <= buckets; ++i) bounds[i] = keys[i * (count - 1) / buckets];
    *slot_kind = kFineHistogramKind;
    stats->stavalues[slot] = bounds;
    stats->numvalues[slot] = buckets + 1;

    auto* closeness =
        static_cast<Closeness*>(MemoryContextAlloc(stats->anl_context, sizeof(Closeness)));
    // Empty rows share a key, but are near nothing.
    const Key* placed_end = std::remove_if(keys, keys + count, [](Key key) {
        return key == kPlane.empty_key() || key == kGlobe.empty_key();
    });
    const auto placed = static_cast<std::size_t>(std::max<std::ptrdiff_t>(placed_end - keys, 2));
    *closeness = guarded([&] { return measure_closeness({keys, placed}); });
    stats->stanumbers[slot] = closeness->data();
    stats->numnumbers[slot] = std::tuple_size_v<Closeness>;
}

void compute_statistics(VacAttrStats* stats, AnalyzeAttrFetchFunc fetch, int row_count,
                        double total_rows) {
    const auto* standard = static_cast<StandardAnalysis*>(stats->extra_data);
    stats->extra_data = standard->data;
    standard->compute(stats, fetch, row_count, total_rows);
    stats->extra_data = const_cast<StandardAnalysis*>(standard);
    if (stats->stats_valid) add_fine_histogram(stats, fetch, row_count);
}

// Null if there is none, as in statistics that were gathered by 0.1.0.
const float* closeness_in(HeapTuple statistics) {
    const int16* kinds = &reinterpret_cast<Form_pg_statistic>(GETSTRUCT(statistics))->stakind1;
    const auto slot = std::find(kinds, kinds + STATISTIC_NUM_SLOTS, kFineHistogramKind) - kinds;
    AttStatsSlot found = {};
    if (slot == STATISTIC_NUM_SLOTS ||
        heap_attisnull(statistics, Anum_pg_statistic_stanumbers1 + static_cast<int>(slot),
                       nullptr) ||
        !get_attstatsslot(&found, statistics, kFineHistogramKind, InvalidOid,
                          ATTSTATSSLOT_NUMBERS)) {
        return nullptr;
    }
    return found.nnumbers == std::tuple_size_v<Closeness> ? found.numbers : nullptr;
}

// Statistics that were restored rather than gathered have only the usual histogram.
Span<const Key> bounds_in(HeapTuple statistics) {
    AttStatsSlot slot = {};
    for (const int kind : {int{kFineHistogramKind}, STATISTIC_KIND_HISTOGRAM}) {
        if (get_attstatsslot(&slot, statistics, kind, InvalidOid, ATTSTATSSLOT_VALUES)) break;
    }
    return {slot.values, static_cast<std::size_t>(slot.nvalues)};
}

// Bytes that are made from a row of pg_statistic. To decompress a histogram takes a fifth of the
// time of a small query, so they are kept, enough for a table of many partitions. Each is at most
// about as large as what the server keeps of its row.
//
// Server rule: a row of pg_statistic is never changed in place, so its position and its creator
// tell one version from another. Rows that are made up, or come from elsewhere, are not kept.
class Extracts {
  public:
    // A copy in the current memory context of what make() returns.
    template <typename Make>
    std::string_view get(HeapTuple statistics, Make make) {
        if (statistics->t_tableOid != StatisticRelationId ||
            !ItemPointerIsValid(&statistics->t_self)) {
            return make();
        }
        const auto* row = reinterpret_cast<Form_pg_statistic>(GETSTRUCT(statistics));
        Entry& entry = entries_[(row->starelid + row->staattnum) % entries_.size()];
        const TransactionId creator = HeapTupleHeaderGetRawXmin(statistics->t_data);
        if (entry.bytes.data() == nullptr || entry.creator != creator ||
            !ItemPointerEquals(&entry.position, &statistics->t_self)) {
            const Entry fresh = {statistics->t_self, creator, copy_in(CacheMemoryContext, make())};
            if (entry.bytes.data() != nullptr) pfree(const_cast<char*>(entry.bytes.data()));
            entry = fresh;
        }
        return copy_in(CurrentMemoryContext, entry.bytes);
    }

  private:
    struct Entry {
        ItemPointerData position;
        TransactionId creator;
        std::string_view bytes;
    };

    static std::string_view copy_in(MemoryContext context, std::string_view bytes) {
        auto* copy = static_cast<char*>(MemoryContextAlloc(context, bytes.size()));
        return {copy, bytes.copy(copy, bytes.size())};
    }

    std::array<Entry, 1021> entries_ = {};
};

Span<const Key> remembered_bounds(HeapTuple statistics) {
    static Extracts extracts;
    const std::string_view bytes = extracts.get(statistics, [statistics] {
        const Span<const Key> bounds = bounds_in(statistics);
        return std::string_view(reinterpret_cast<const char*>(bounds.items),
                                bounds.size * sizeof(Key));
    });
    return {reinterpret_cast<const Key*>(bytes.data()), bytes.size() / sizeof(Key)};
}

// As datumSerialize() writes them.
std::string_view samples_in(HeapTuple statistics, Oid type, int16 length, bool by_value) {
    constexpr int kSamples = 6;
    AttStatsSlot slot = {};
    for (const int kind : {STATISTIC_KIND_HISTOGRAM, STATISTIC_KIND_MCV}) {
        if (get_attstatsslot(&slot, statistics, kind, InvalidOid, ATTSTATSSLOT_VALUES)) break;
    }
    StringInfoData bytes;
    initStringInfo(&bytes);
    const int count = slot.valuetype == type ? std::min(kSamples, slot.nvalues) : 0;
    for (int i = 0; i < count; ++i) {
        const Datum value = slot.values[(2 * i + 1) * slot.nvalues / (2 * count)];
        enlargeStringInfo(&bytes,
                          static_cast<int>(datumEstimateSpace(value, false, by_value, length)));
        char* end = bytes.data + bytes.len;
        datumSerialize(value, false, by_value, length, &end);
        bytes.len = static_cast<int>(end - bytes.data);
    }
    return {bytes.data, static_cast<std::size_t>(bytes.len)};
}

}  // namespace

// Also that of sfc_key.
SFC_FUNCTION(sfc_cell_analyze) {
    auto* stats = reinterpret_cast<VacAttrStats*>(PG_GETARG_POINTER(0));
    if (!std_typanalyze(stats)) PG_RETURN_BOOL(false);
    auto* standard = static_cast<StandardAnalysis*>(palloc(sizeof(StandardAnalysis)));
    *standard = {stats->compute_stats, stats->extra_data};
    stats->compute_stats = compute_statistics;
    stats->extra_data = standard;
    PG_RETURN_BOOL(true);
}

KeyStatistics key_statistics(VariableStatData& variable, const KeyLayout& layout) {
    if (!HeapTupleIsValid(variable.statsTuple) || !variable.acl_ok) return {{{}, layout}, 0};
    return {{remembered_bounds(variable.statsTuple), layout, closeness_in(variable.statsTuple)},
            reinterpret_cast<Form_pg_statistic>(GETSTRUCT(variable.statsTuple))->stanullfrac};
}

List* sampled_values(VariableStatData& variable) {
    static Extracts extracts;
    if (!HeapTupleIsValid(variable.statsTuple) || !variable.acl_ok) return NIL;
    const Oid type = variable.atttype;
    int16 length = 0;
    bool by_value = false;
    get_typlenbyval(type, &length, &by_value);
    const std::string_view bytes = extracts.get(variable.statsTuple, [&] {
        return samples_in(variable.statsTuple, type, length, by_value);
    });
    List* values = NIL;
    for (char* next = const_cast<char*>(bytes.data()); next != bytes.data() + bytes.size();) {
        bool is_null = false;
        const Datum value = datumRestore(&next, &is_null);
        values = lappend(values, makeConst(type, -1, InvalidOid, length, value, false, by_value));
    }
    return values;
}

}  // namespace sfc::pg
