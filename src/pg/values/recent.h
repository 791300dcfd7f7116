// The last few things that were costly to prepare, so that the parser, the planner and the
// executor of one statement prepare a constant once between them.
#pragma once

#include <algorithm>
#include <deque>
#include <memory>
#include <string>
#include <string_view>

#include "pg/server/border.h"

extern "C" {
#include "utils/memutils.h"
}

namespace sfc::pg {

// T has memory_used(), in bytes. It must stay usable if one of its functions is cancelled.
template <typename T>
class Recent {
  public:
    Recent() = default;
    Recent(const Recent&) = delete;
    Recent& operator=(const Recent&) = delete;
    ~Recent() { current_ = nullptr; }

    // Call it outside guarded(), and the rest inside. All is forgotten when the transaction ends.
    static Recent& in_transaction() {
        if (current_ == nullptr) current_ = make_in<Recent>(TopTransactionContext);
        return *current_;
    }

    // `identity` must determine the thing. Null if it is not here.
    std::shared_ptr<T> find(std::string_view identity) const {
        const auto found = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& entry) {
            return entry.identity == identity;
        });
        return found == entries_.end() ? nullptr : found->thing;
    }

    void add(std::string identity, std::shared_ptr<T> thing) {
        entries_.push_front({std::move(identity), std::move(thing)});
        std::size_t kept = 1;
        for (std::size_t bytes = 0; kept < std::min(entries_.size(), kMostEntries); ++kept) {
            bytes += entries_[kept].identity.size() + entries_[kept].thing->memory_used();
            if (bytes > kOlderBytes) break;
        }
        entries_.resize(kept);
    }

  private:
    static constexpr std::size_t kMostEntries = 8;
    static constexpr std::size_t kOlderBytes = std::size_t{16} << 20;  // for all but the newest

    struct Entry {
        std::string identity;
        std::shared_ptr<T> thing;
    };

    static inline Recent* current_ = nullptr;
    std::deque<Entry> entries_;  // newest first
};

}  // namespace sfc::pg
