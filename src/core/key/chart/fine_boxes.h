// What the keys of a fine class say of their boxes. Everything here is in a square from -1 to 1.
#pragma once

#include "core/key/chart/chart.h"
#include "core/key/format/box_code.h"

namespace sfc {

class FineClass {
  public:
    constexpr explicit FineClass(int number) : number_(number) {}

    // `top` is of kChartLevel.
    Chart chart(Prefix top, int ring = rings::kUnitRing) const {
        return {top, ring, box_code::cell_digits(number_)};
    }

    // How far a box reaches from its centre, which is also the side of a cell.
    constexpr double reach() const { return 2.0 / (1 << (box_code::side_bits(number_) + 1)); }

    // The longer side of every box is at least this. A box that did not fit the next class has
    // three of the four steps of its thinnest form, or else all but one of its plain form's.
    constexpr double least_length() const {
        const double next_step = 1.0 / (1 << box_code::Form{number_}.long_grain());
        return number_ == kFineClassCount ? 0 : std::min(reach() / 2 - next_step, reach() * 3 / 8);
    }

    // The first holds the boxes of a prefix, and the second their centres. They are empty if no key
    // has the prefix.
    Rect bounds_of(Prefix prefix) const;
    Rect centers_of(Prefix prefix) const;

    // bounds_of() for 1 to kKeyBatch keys.
    void bound_keys(const Key* keys, std::size_t count, Rect* bounds) const;

    // How far within its key's bounds the sides of a box may lie.
    Vec2 slack_of(Key key) const;

    // The first ancestor of `leaf` whose centres are small enough, or else that has just one.
    template <typename IsSmallEnough>
    Prefix bucket_of(Prefix leaf, IsSmallEnough is_small_enough) const {
        int low = kChartLevel;
        for (int high = level_of_center(leaf.key()); low < high;) {
            const int middle = (low + high) / 2;
            const Rect centers = centers_of(leaf.ancestor(middle));
            if (centers.is_empty() || is_small_enough(centers)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return leaf.ancestor(low);
    }

  private:
    int level_of_center(Key key) const;

    int number_;
};

}  // namespace sfc
