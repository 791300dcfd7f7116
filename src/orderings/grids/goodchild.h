// What Goodchild and Shiren define beside their addresses: the plane of the projection, neighbours
// by a rule on the digits, and chain codes. The labels are those of goodchild_grid().
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "core/sphere/position.h"
#include "orderings/curves/frame.h"
#include "orderings/grids/label.h"

namespace sfc::orderings {

// The place in its octant's triangle, which has the corners (0, 0) in the west, (1, 0) in the east
// and (1/2, sqrt(3)/2) at the pole. Both throw for an argument that is out of range.
Xy goodchild_project(LonLat position);
LonLat goodchild_unproject(int octant, Xy point);

// A triangle's sides. The top neighbour lies across the level side, be it above or below.
enum class Side { kTop, kLeft, kRight };

// Reads "top", "left" or "right". Throws an Error that lists them.
Side find_side(std::string_view name);

Label goodchild_neighbor(const Label& label, Side side);

// T, L or R: the step of a chain code from a cell to the next. Throws unless they share a side.
char chain_step(const Label& from, const Label& to);

// The cells that a chain code visits, its start first. The text must outlive this.
class ChainWalk {
  public:
    ChainWalk(const Label& start, std::string_view chain)
        : cell_(start), chain_(chain), rest_(chain) {}

    // Takes either case and skips white space. Throws on reaching any other character.
    std::optional<Label> next();

  private:
    Label cell_;
    std::string_view chain_;
    std::string_view rest_;
    std::size_t step_ = 0;
};

}  // namespace sfc::orderings
