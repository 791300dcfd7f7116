// Remembers keys that were looked up and not found.
#pragma once

#include "core/search/prefix.h"
#include "pg/server/server.h"

namespace sfc::pg {

// Where the level of the keys is unknown, every rescan looks up a dozen or more coarse ancestors,
// mostly the same ones, and each costs a descent. Under one snapshot the answers cannot change.
class AbsentKeys {
  public:
    explicit AbsentKeys(MemoryContext context) : context_(context) {}

    bool contains(Key key) const { return slots_ != nullptr && slots_[slot_of(key)] == key; }

    // It may forget another key. A scan that runs only a few times allocates nothing.
    void add(Key key) {
        if (slots_ == nullptr) {
            if (++misses_ < kMissesBeforeUse) return;
            slots_ = static_cast<Key*>(MemoryContextAllocZero(context_, sizeof(Key) << kSlotBits));
        }
        slots_[slot_of(key)] = key;
    }

  private:
    static constexpr int kSlotBits = 14;
    static constexpr int kMissesBeforeUse = 256;

    // Fibonacci hashing, after folding down the high bits in which coarse keys differ.
    static std::size_t slot_of(Key key) {
        return ((key ^ key >> 32) * 0x9E3779B97F4A7C15) >> (64 - kSlotBits);
    }

    MemoryContext context_;
    Key* slots_ = nullptr;
    int misses_ = 0;
};

}  // namespace sfc::pg
