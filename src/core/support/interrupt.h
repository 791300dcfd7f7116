// Lets the host cancel a long loop.
#pragma once

#include <cstddef>

namespace sfc {

// Set by the host. It throws to abandon the work in hand, and otherwise returns quickly.
inline void (*interrupt_hook)() = nullptr;

inline void check_interrupt() {
    if (interrupt_hook != nullptr) interrupt_hook();
}

// For loops whose steps take nanoseconds: checks once in 4,096 steps.
inline void check_interrupt(std::size_t step) {
    if (step % 4096 == 4095) check_interrupt();
}

}  // namespace sfc
