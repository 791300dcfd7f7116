// The library's entry point. Both extensions live in this one library.
#include "pg/border.h"

extern "C" {

PG_MODULE_MAGIC;

PGDLLEXPORT void _PG_init();  // NOLINT(bugprone-reserved-identifier): the server's name for it

void _PG_init() { sfc::pg::install_interrupt_hook(); }
}
