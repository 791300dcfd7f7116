// The library's entry point. Both extensions live in this one library, so that opening any index
// of cells loads all that the planner needs.
#include "pg/clauses/operation.h"
#include "pg/hooks.h"
#include "pg/server/border.h"
#include "pg/values/shape_cache.h"
#include "postgis/clauses/extent.h"
#include "postgis/clauses/operations.h"
#include "postgis/clauses/respeller.h"

extern "C" {

PG_MODULE_MAGIC;

PGDLLEXPORT void _PG_init();  // NOLINT(bugprone-reserved-identifier): the server's name for it

void _PG_init() {
    sfc::pg::install_interrupt_hook();
    sfc::pg::ShapeCache::define_setting();
    sfc::pg::register_cell_operations();
    sfc::pg::register_geometric_operations();
    sfc::postgis::register_operations();
    sfc::postgis::register_spellings();
    sfc::postgis::register_extent();
    sfc::pg::install_planner_hooks();
}
}
