// What an index or a partition key holds, as far as a search must know.
#pragma once

#include "core/key/key_format.h"

namespace sfc::pg {

struct KeyFormat {
    enum class Kind : std::uint8_t {
        kCell,   // sfc_cell
        kGlobe,  // sfc_key of geography
        kPlane,  // sfc_key of anything else
    };

    Kind kind = Kind::kCell;
    KeyLevel level = std::nullopt;  // of cells
    std::int32_t srid = 0;          // of an sfc_key's values, if their column declares one

    // Not for cells.
    const Space& space() const { return kind == Kind::kGlobe ? kGlobe : kPlane; }

    KeyLayout layout() const {
        return kind == Kind::kCell ? cell_layout(level) : layout_of(space());
    }

    // As one number, which a plan can carry.
    int pack() const { return srid << 8 | static_cast<int>(kind) << 6 | (level.value_or(-1) + 1); }
    static KeyFormat unpack(int number) {
        const int level = (number & 0x3F) - 1;
        return {static_cast<Kind>(number >> 6 & 3), level < 0 ? std::nullopt : KeyLevel(level),
                number >> 8};
    }
};

}  // namespace sfc::pg
