// Bytes that tell a row's value from every other, found without fetching a toasted value.
#pragma once

#include <string>

#include "pg/clauses/operation.h"

namespace sfc::postgis {

class RowIdentity {
  public:
    // None if the value has no such bytes. Call it outside guarded().
    static std::optional<RowIdentity> of(const pg::SourceRow& row);

    void append_to(std::string& identity) const;

  private:
    RowIdentity(const pg::SourceRow& row, uint64 era) : row_(row), era_(era) {}

    pg::SourceRow row_;
    uint64 era_;
};

}  // namespace sfc::postgis
