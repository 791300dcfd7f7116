// Decodes several leaves at once. Loops of a fixed length and without branches are what the
// compiler turns into vector instructions.
#pragma once

#include <algorithm>
#include <array>

#include "core/cell/decode.h"
#include "core/search/condition.h"

namespace sfc {

inline constexpr std::size_t kLeafLanes = 8;
static_assert(kKeyBatch % kLeafLanes == 0);

// The centres of kLeafLanes leaves of one domain, or of their ancestors at an even level.
class LeafLanes {
  public:
    __attribute__((always_inline)) explicit LeafLanes(const Key* __restrict keys,
                                                      int level = kLeafLevel)
        : domain_(detail::domain_of(Cell(keys[0]))) {
        for (std::size_t i = 0; i < kLeafLanes; ++i) {
            const GridTriangle t = half_square(keys[i], (level - kDomainLevel) / 2);
            u_[i] = static_cast<std::int32_t>(t.a.u + t.b.u + t.c.u);
            w_[i] = static_cast<std::int32_t>(t.a.w + t.b.w + t.c.w);
        }
    }

    __attribute__((always_inline)) Vec3 toward_center(std::size_t i) const {
        return domain_.a * u_[i] + domain_.c * w_[i] + domain_.b * (3.0 * kGridOne - u_[i] - w_[i]);
    }

  private:
    Triangle domain_;
    std::array<std::int32_t, kLeafLanes> u_;
    std::array<std::int32_t, kLeafLanes> w_;
};

// Calls work(kLeafLanes keys, the position of their first) until all are done; the last call may
// repeat the last key. Returns false instead if the keys are too few, or not leaves of one domain.
template <typename Work>
bool in_leaf_lanes(const Key* keys, std::size_t count, Work work) {
    Key in_all = ~Key{0};
    Key in_any = 0;
    for (std::size_t i = 0; i < count; ++i) {
        in_all &= keys[i];
        in_any |= keys[i];
    }
    const bool share_a_domain = (in_all ^ in_any) >> (kRootShift - kDomainLevel) == 0;
    if (count < 3 || !Cell(in_all).is_leaf() || !share_a_domain) return false;
    std::size_t done = 0;
    for (; done + kLeafLanes <= count; done += kLeafLanes) work(keys + done, done);
    if (done == count) return true;
    std::array<Key, kLeafLanes> padded;
    for (std::size_t i = 0; i < kLeafLanes; ++i) padded[i] = keys[std::min(done + i, count - 1)];
    work(padded.data(), done);
    return true;
}

}  // namespace sfc
