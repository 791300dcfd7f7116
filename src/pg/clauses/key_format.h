// What an index column or a partition key holds, as far as a search must know.
#pragma once

#include <string_view>

#include "core/space/key_space.h"
#include "pg/server/server.h"

extern "C" {
#include "nodes/primnodes.h"
}

namespace sfc::pg {

// A function of this library that computes a key from one value, its *source*.
struct KeyFunction {
    std::string_view symbol;
    const KeySpace* space;

    // Calls the function. Null unless rows are judged by their sources.
    Key (*key_of)(Datum source, KeyVersion version) = nullptr;

    // The SRID that the source's type declares, or else 0. Null for a type that has none.
    std::int32_t (*declared_srid)(Node* source) = nullptr;

    // If there is a key_of(), a call's second argument is this. Each has an entry of its own.
    KeyVersion version = KeyVersion::kFirst;

    // Whether the source is a point whose x and y are both NaN. It may be null.
    bool (*is_at_nan)(Datum source) = nullptr;
};

// Called while the library loads.
void register_key_function(const KeyFunction& function);

// Null if the call is of none of those. Any second argument of it is a constant, and not null.
const KeyFunction* find_key_function(const FuncExpr* call);

struct KeyFormat {
    const KeyFunction* function = nullptr;  // null for cells of no known source
    KeyLevel level = std::nullopt;          // of cells
    std::int32_t srid = 0;                  // of the sources, if their type declares one

    // Only for one call that is spelled in another way. It has the keys as the operand sees them,
    // and `srid` is then the operand's.
    const KeySpace* respelled = nullptr;

    const KeySpace& space() const {
        if (respelled != nullptr) return *respelled;
        return function != nullptr ? *function->space : KeySpace::cells();
    }

    // Whether CallState::judge_row() has any use for a row's source.
    bool judges_sources() const { return function != nullptr && function->key_of != nullptr; }

    // Only if it judges_sources().
    Key key_of(Datum source) const { return function->key_of(source, function->version); }

    KeyLayout layout() const { return space().layout(level); }

    // As one number, which a plan can carry.
    int pack() const;
    static KeyFormat unpack(int number);
};

}  // namespace sfc::pg
