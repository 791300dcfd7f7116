// Lets a hot function use newer instructions where the processor has them.
#pragma once

#include <cstdint>  // defines __GLIBC__

// The loader chooses between the two versions. AVX2 does not bring fused multiply-add with it, so
// both round alike.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define SFC_WIDEST_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define SFC_WIDEST_VECTORS
#endif
