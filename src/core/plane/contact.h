// How two small shapes lie to each other, found without preparing either.
#pragma once

#include <cstdint>
#include <cstring>

#include "core/plane/rect.h"

namespace sfc {

// One point, one line or one closed ring, whose positions are finite and lie in someone else's
// bytes.
struct SimpleShape {
    static constexpr std::size_t kMostPositions = 64;

    const char* bytes;  // of x and y; they need not be aligned
    std::uint8_t stride;
    std::uint8_t count;
    bool is_polygon;

    Vec2 operator[](std::size_t i) const {
        Vec2 position;
        std::memcpy(&position, bytes + i * stride, sizeof(position));
        return position;
    }
};

enum class Contact : std::uint8_t {
    kApart,        // farther than the distance
    kWithinReach,  // their edges cross, or come nearer than the distance
    kFirstInside,  // wholly, and clear of the other's edges
    kSecondInside,
    kDoubtful,
};

// Whatever would change within `margin` is doubtful, and so is a place that a ring winds round
// twice.
Contact contact_of(const SimpleShape& first, const SimpleShape& second, double distance,
                   double margin);

}  // namespace sfc
