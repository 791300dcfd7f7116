#include "core/cell/center_distances.h"

#include <algorithm>
#include <array>

#include "core/cell/decode.h"
#include "core/support/dispatch.h"

namespace sfc {
namespace {

constexpr std::size_t kLanes = 8;
static_assert(kKeyBatch % kLanes == 0);

// For kLanes leaves of one domain. Loops of a fixed length and without branches are what the
// compiler turns into vector instructions.
SFC_WIDEST_VECTORS void measure_leaves(const Vec3& from, const Key* __restrict keys,
                                       Arc* __restrict distances) {
    std::array<std::int32_t, kLanes> u;
    std::array<std::int32_t, kLanes> w;
    for (std::size_t i = 0; i < kLanes; ++i) {
        const GridTriangle t = half_square(keys[i], 28);
        u[i] = static_cast<std::int32_t>(t.a.u + t.b.u + t.c.u);
        w[i] = static_cast<std::int32_t>(t.a.w + t.b.w + t.c.w);
    }
    const Triangle domain = detail::domain_of(Cell(keys[0]));
    const Vec3 origin = from;
    for (std::size_t i = 0; i < kLanes; ++i) {
        const double on_b = 3.0 * kGridOne - u[i] - w[i];
        distances[i] =
            Arc::between(normalized(domain.a * u[i] + domain.c * w[i] + domain.b * on_b), origin);
    }
}

}  // namespace

void center_distances(const Vec3& from, const Key* keys, std::size_t count, Arc* distances) {
    Key in_all = ~Key{0};
    Key in_any = 0;
    for (std::size_t i = 0; i < count; ++i) {
        in_all &= keys[i];
        in_any |= keys[i];
    }
    const bool share_a_domain = (in_all ^ in_any) >> (kRootShift - kDomainLevel) == 0;
    if (count < 3 || !Cell(in_all).is_leaf() || !share_a_domain) {
        for (std::size_t i = 0; i < count; ++i)
            distances[i] = Arc::between(center_of(Cell(keys[i])), from);
        return;
    }
    std::size_t done = 0;
    for (; done + kLanes <= count; done += kLanes)
        measure_leaves(from, keys + done, distances + done);
    if (done == count) return;
    std::array<Key, kLanes> padded;
    for (std::size_t i = 0; i < kLanes; ++i) padded[i] = keys[std::min(done + i, count - 1)];
    measure_leaves(from, padded.data(), distances + done);
}

}  // namespace sfc
