// What is certain of every value that a query can get from a column, or from a wrapper round it.
#pragma once

#include "pg/clauses/index_key.h"

namespace sfc::postgis {

struct Facts {
    // A bit for each type that a value may have, by PostGIS's numbers for them.
    std::uint32_t types = ~0U;
    std::int32_t srid = 0;  // zero if it is not known
    bool is_valid = false;  // by ST_IsValid

    // From the type of the key's source, the table's validated checks, and the query's conditions.
    static Facts of_source(const pg::IndexKey& key);

    static Facts of_points(std::int32_t srid);
    static Facts of_outlines(std::int32_t srid);

    void obey(int32 type_modifier);

    bool may_be_curved() const;

    // The next three are also true if sfcindex.assume_valid is on.

    // No polygon crosses itself, and each hole lies in its shell.
    bool has_sound_polygons() const;

    // No place counts twice in an area. The members of a valid collection may still overlap.
    bool has_plain_area() const;

    // GEOS takes each value to be where its vertices are, and drops no line of it as collapsed.
    bool is_sound() const;
};

// Called while the library loads.
void define_validity_setting();

}  // namespace sfc::postgis
