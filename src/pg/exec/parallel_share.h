// What the processes of a parallel scan have in common: which keys are taken, and their counts.
#pragma once

#include <array>

#include "core/search/prefix.h"
#include "pg/server/server.h"
#include "pg/storage/counters.h"

extern "C" {
#include "access/parallel.h"
#include "port/atomics.h"
}

namespace sfc::pg {

// Until it is attached to shared memory, it acts as if this process were the only one.
class ParallelShare {
  public:
    static constexpr Size size() { return sizeof(Shared); }

    void create(void* memory) {
        attach(memory);
        pg_atomic_init_u64(&shared_->unclaimed, 0);
        for (pg_atomic_uint64& counter : shared_->worker_counters) pg_atomic_init_u64(&counter, 0);
    }

    void attach(void* memory) { shared_ = static_cast<Shared*>(memory); }
    bool is_attached() const { return shared_ != nullptr; }
    void restart() { pg_atomic_write_u64(&shared_->unclaimed, 0); }

    // The lowest key that no process has taken.
    Key unclaimed() const { return is_attached() ? pg_atomic_read_u64(&shared_->unclaimed) : 0; }

    // Takes the keys from `first`, which unclaimed() gave, to `last`. False if another was quicker.
    bool claim(Key first, Key last) {
        return !is_attached() ||
               pg_atomic_compare_exchange_u64(&shared_->unclaimed, &first, last + 1);
    }

    // For the leader: adds the workers' counts to `counters`, which lives in `owner`.
    //
    // Server rule: ExecShutdownNode() reaches the leader's scan while workers may still run. Gather
    // then waits for them, and only after that detaches from `segment`.
    void collect_counts_later(dsm_segment* segment, Counters& counters, MemoryContext owner);

    // A worker hands in its counts.
    void detach(const Counters& counters);

  private:
    struct Shared {
        pg_atomic_uint64 unclaimed;
        std::array<pg_atomic_uint64, kCounterCount> worker_counters;
    };

    struct Collection;

    Shared* shared_ = nullptr;
};

}  // namespace sfc::pg
