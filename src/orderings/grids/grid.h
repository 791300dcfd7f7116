// The global grids.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/sphere/position.h"
#include "orderings/grids/label.h"

namespace sfc::orderings {

// Labels given to a grid must come from its own members.
class Grid {
  public:
    explicit Grid(const Notation& notation) : notation_(notation) {}
    Grid(const Grid&) = delete;
    Grid& operator=(const Grid&) = delete;
    virtual ~Grid() = default;

    const Notation& notation() const { return notation_; }

    // The cells of level 0, in order.
    std::vector<Label> roots() const;

    // parse() throws unless the text names a cell.
    Label parse(std::string_view text) const;
    std::string format(const Label& label) const { return notation_.format(label); }

    // These throw for a position or a level that is out of range.
    Label encode(LonLat position, int level) const;
    Label ancestor(const Label& label, int level) const;

    virtual LonLat center(const Label& label) const = 0;
    virtual std::vector<LonLat> vertices(const Label& label) const = 0;

    // In steradians.
    virtual double area(const Label& label) const = 0;

    // The cells across its sides, in the order of the sides, each once.
    virtual std::vector<Label> side_neighbors(const Label& label) const = 0;

    // Every other cell that shares a vertex, in order.
    virtual std::vector<Label> vertex_neighbors(const Label& label) const = 0;

  protected:
    // False for a label that is well formed but lies off its face.
    virtual bool has_cell(const Label& /*label*/) const { return true; }

    // As encode() and ancestor(), for arguments that have been checked.
    virtual Label locate(LonLat position, int level) const = 0;
    virtual Label coarsen(const Label& label, int level) const;

  private:
    Notation notation_;
};

// Throws an Error that lists the known names.
const Grid& find_grid(std::string_view name);

// The cells of one level within a cell, in order, one at a time.
class Descendants {
  public:
    // Throws if `level` is above the cell's or too deep for the grid.
    Descendants(const Grid& grid, const Label& root, int level);

    const Grid& grid() const { return grid_; }
    std::optional<Label> next();

  private:
    void push_children(const Label& parent);

    const Grid& grid_;
    Label root_;
    int level_;
    std::vector<Label> pending_;  // the next one is last
};

// The smallest cell that holds all the positions added.
class Enclosure {
  public:
    explicit Enclosure(const Grid& grid) : grid_(grid) {}

    // Throws if the position is not valid.
    void add(LonLat position);

    // None if there are no positions, or if they are in different roots.
    std::optional<Label> cell() const { return cell_; }

  private:
    const Grid& grid_;
    bool is_empty_ = true;
    std::optional<Label> cell_;
};

}  // namespace sfc::orderings
