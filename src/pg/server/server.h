// The server's basic headers, with C linkage, and the declaration of SQL-callable functions.
#pragma once

// The server redefines snprintf and its kin as macros, so the standard library comes first.
#include <algorithm>
#include <cstdio>
#include <memory>
#include <string>

// The library hides its symbols; servers before 16 leave this macro empty.
#define PGDLLEXPORT __attribute__((visibility("default")))

extern "C" {
#include "postgres.h"

#if PG_VERSION_NUM < 150000
#error "sfcindex needs PostgreSQL 15 or later"
#elif PG_VERSION_NUM >= 190000
#error \
    "sfcindex supports PostgreSQL 15 to 18. It reads the server's pages and planner directly, \
so a newer server needs a newer sfcindex."
#endif

#include "fmgr.h"
#include "miscadmin.h"
}

// Starts the definition of a function that the install script names.
#define SFC_FUNCTION(name)                    \
    extern "C" {                              \
    PGDLLEXPORT Datum name(PG_FUNCTION_ARGS); \
    PG_FUNCTION_INFO_V1(name);                \
    }                                         \
    extern "C" Datum name([[maybe_unused]] PG_FUNCTION_ARGS)
