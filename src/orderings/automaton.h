// A rule for squares or cubes, compiled into one table look-up a level.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "orderings/labeling.h"

namespace sfc::orderings {

// The rule cuts each side into kRadix parts, and the lattice has kRadix^kDepth units a side.
// A state is one of the ways in which a cell's corners can lie.
template <int kRadix, int kDepth>
class Automaton {
  public:
    // `root` may be of any size.
    Automaton(const Rule& rule, const Shape& root) : child_count_(rule.child_count()) {
        std::vector<Shape> states = {state_of(root)};
        for (std::size_t state = 0; state < states.size(); ++state) {
            moves_.emplace_back();
            for (int digit = 0; digit < child_count_; ++digit) {
                const Shape child = rule.child(states[state], digit);
                const Shape next = state_of(child);
                const auto known = std::find_if(states.begin(), states.end(), [&](const Shape& s) {
                    return std::equal(s.begin(), s.end(), next.begin());
                });
                moves_[state][slot_of(extent_of(child).low)] = {
                    static_cast<std::uint8_t>(digit),
                    static_cast<std::uint8_t>(known - states.begin())};
                if (known == states.end()) states.push_back(next);
            }
        }
    }

    std::uint64_t key(Lattice point, int level) const {
        std::array<std::uint8_t, kDepth> slots{};
        for (int step = kDepth - 1; step >= 0; --step) {
            slots[step] = slot_of(point);
            for (std::int64_t& coordinate : point) coordinate /= kRadix;
        }
        std::uint64_t key = 0;
        Move move{};
        for (int step = 0; step < level; ++step) {
            move = moves_[move.state][slots[step]];
            key = key * child_count_ + move.digit;
        }
        return key;
    }

  private:
    struct Move {
        std::uint8_t digit;
        std::uint8_t state;
    };

    // The shape at the origin, with sides of kRadix units.
    static Shape state_of(Shape shape) {
        const Lattice low = extent_of(shape).low;
        for (int corner = 0; corner < shape.size; ++corner) {
            for (int axis = 0; axis < 3; ++axis) {
                std::int64_t& coordinate = shape.corners[corner][axis];
                coordinate = coordinate == low[axis] ? 0 : kRadix;
            }
        }
        return shape;
    }

    static std::uint8_t slot_of(const Lattice& p) {
        return static_cast<std::uint8_t>(p[0] % kRadix +
                                         kRadix * (p[1] % kRadix + kRadix * (p[2] % kRadix)));
    }

    int child_count_;
    std::vector<std::array<Move, kMaxChildren>> moves_;
};

}  // namespace sfc::orderings
