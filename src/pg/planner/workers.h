// How a parallel path shares its rows.
#pragma once

#include "pg/server/server.h"

extern "C" {
#include "nodes/pathnodes.h"
#include "optimizer/optimizer.h"
}

namespace sfc::pg {

// How many processes share the rows. As get_parallel_divisor() has it, the leader does less the
// more workers it serves.
inline double processes_of(const Path* path) {
    const int workers = path->parallel_workers;
    const double leader = parallel_leader_participation ? std::max(1 - 0.3 * workers, 0.0) : 0;
    return workers > 0 ? workers + leader : 1;
}

}  // namespace sfc::pg
