// The large rows that a connection has prepared as queries, within sfcindex.outline_memory.
#pragma once

#include <array>
#include <list>
#include <string>
#include <unordered_map>

#include "pg/clauses/operation.h"
#include "postgis/query.h"

extern "C" {
#include "datatype/timestamp.h"
}

namespace sfc::postgis {

struct StoredOutline {
    Prepared prepared;
    std::int32_t srid;
};

// An outline is filed under what determines its value, so none is ever stale and nothing has to be
// told of changes. Those of old values are pushed out in time.
class OutlineCache {
  public:
    // Called while the library loads.
    static void define_setting();

    static OutlineCache& of_connection();

    // In bytes: the outline of a larger value would take all of the budget.
    static std::size_t largest_value();

    struct Lookup {
        const StoredOutline* outline;  // null if it is not here

        // The row has been asked about before. Preparing costs more than one test by PostGIS does,
        // so the first time is left to that.
        bool is_worth_preparing;
    };

    // Call it outside guarded(), and the rest inside. Outlines last until keep_within_budget().
    Lookup find(const pg::SourceRow& row, const Query& query);

    // For the last find().
    const StoredOutline& add(StoredOutline outline);

    // Call it after using an outline, which may have grown meanwhile.
    void keep_within_budget();

  private:
    struct Entry {
        std::string identity;
        StoredOutline outline;
        std::size_t bytes;  // as last counted
    };

    void forget_if_transaction_ids_may_repeat();
    void shrink_to(std::size_t bytes);

    std::list<Entry> entries_;  // the last used first
    std::unordered_map<std::string_view, std::list<Entry>::iterator> by_identity_;
    std::size_t bytes_ = 0;
    std::string wanted_;                           // the identity of the last find()
    std::array<std::uint32_t, 8192> sightings_{};  // hashes of identities that were not found
    TimestampTz checked_in_ = 0;                   // the start of a transaction
    uint64 oldest_transaction_ = 0;
};

}  // namespace sfc::postgis
