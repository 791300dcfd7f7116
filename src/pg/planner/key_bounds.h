// An IndexQual as an ordinary clause on its key, which the server's own machinery understands.
#pragma once

#include "pg/clauses/index_key.h"

namespace sfc::pg {

// "key >= bound 0 AND key <= bound 1 OR key >= bound 2 AND key <= bound 3 ...", with the operators
// of B-tree family `family` for `type`. It holds wherever `qual` may. Unless the arguments are
// constants, the bounds are computed while the query runs, and are null for ranges that are not
// needed. Those take `extra_input`, if there is one, as an argument that they ignore. Null if no
// such clause can be made, or if the user may not call its bounds.
Expr* make_bounds_clause(PlannerInfo* root, const IndexKey& key, const IndexQual& qual, Oid family,
                         Oid type, Param* extra_input = nullptr);

}  // namespace sfc::pg
