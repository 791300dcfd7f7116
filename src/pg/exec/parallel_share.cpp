#include "pg/exec/parallel_share.h"

namespace sfc::pg {

// Waits for the segment to go, unless an abort frees the counters first.
struct ParallelShare::Collection {
    dsm_segment* segment;  // null once it has gone
    Shared* shared;
    Counters* counters;
    MemoryContextCallback on_free;

    static void collect(dsm_segment* /*segment*/, Datum argument) {
        auto* self = reinterpret_cast<Collection*>(DatumGetPointer(argument));
        self->segment = nullptr;
        for (int i = 0; i < kCounterCount; ++i)
            (*self->counters)[i] += pg_atomic_read_u64(&self->shared->worker_counters[i]);
    }

    static void cancel(void* argument) {
        const auto* self = static_cast<Collection*>(argument);
        if (self->segment != nullptr)
            cancel_on_dsm_detach(self->segment, collect, PointerGetDatum(self));
    }
};

void ParallelShare::collect_counts_later(dsm_segment* segment, Counters& counters,
                                         MemoryContext owner) {
    auto* collection = static_cast<Collection*>(MemoryContextAlloc(owner, sizeof(Collection)));
    *collection = {segment, shared_, &counters, {Collection::cancel, collection, nullptr}};
    on_dsm_detach(segment, Collection::collect, PointerGetDatum(collection));
    MemoryContextRegisterResetCallback(owner, &collection->on_free);
}

void ParallelShare::detach(const Counters& counters) {
    for (int i = 0; i < kCounterCount && IsParallelWorker(); ++i)
        pg_atomic_fetch_add_u64(&shared_->worker_counters[i], static_cast<int64>(counters[i]));
    shared_ = nullptr;
}

}  // namespace sfc::pg
