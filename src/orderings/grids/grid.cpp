#include "orderings/grids/grid.h"

#include <array>
#include <string>

#include "orderings/arguments.h"
#include "orderings/grids/mesh_grids.h"
#include "orderings/grids/sierpinski_grid.h"

namespace sfc::orderings {
namespace {

Error wrong_level(const Grid& grid, const Label& label, int level, const char* kin) {
    return {Fault::kOutOfRange,
            "cell " + quote(grid.format(label)) + " has no " + kin + " at level " +
                std::to_string(level),
            "Its own level is " + std::to_string(label.level) + ", and levels are between 0 and " +
                std::to_string(grid.notation().max_level) + "."};
}

}  // namespace

std::vector<Label> Grid::roots() const {
    std::vector<Label> labels;
    for (int face = 0; face < notation_.face_count(); ++face) {
        for (int half = 0; half < notation_.half_count(); ++half) {
            if (has_cell({face, 0, 0, half})) labels.push_back({face, 0, 0, half});
        }
    }
    return labels;
}

Label Grid::parse(std::string_view text) const {
    const Label label = notation_.parse(text);
    if (has_cell(label)) return label;
    throw notation_.invalid(text,
                            "The triangle lies in the half of the quadtree that is not used.");
}

Label Grid::encode(LonLat position, int level) const {
    check_position(position);
    check_level(level, notation_.max_level, notation_.grid);
    return locate(position, level);
}

Label Grid::ancestor(const Label& label, int level) const {
    if (level < 0 || level > label.level) throw wrong_level(*this, label, level, "ancestor");
    return coarsen(label, level);
}

Label Grid::coarsen(const Label& label, int level) const {
    return {label.face, level, label.path >> (notation_.digit_bits() * (label.level - level)), 0};
}

const Grid& find_grid(std::string_view name) {
    static const std::array<const Grid*, 8> grids = {
        &sierpinski_grid(), &quaternary_grid(), &dutton_grid(),  &goodchild_grid(),
        &fekete_grid(),     &semiquad_grid(),   &diamond_grid(), &diamond_triangle_grid()};
    return *find_named(
        grids, [](const Grid* grid) { return grid->notation().grid; }, "grid", name);
}

Descendants::Descendants(const Grid& grid, const Label& root, int level)
    : grid_(grid), root_(root), level_(level), pending_{root} {
    if (level < root.level || level > grid.notation().max_level) {
        throw wrong_level(grid, root, level, "descendants");
    }
}

std::optional<Label> Descendants::next() {
    while (!pending_.empty()) {
        const Label label = pending_.back();
        pending_.pop_back();
        if (label.level == level_) return label;
        push_children(label);
    }
    return std::nullopt;
}

// Where labels end in a half, the order follows the squares and not the triangles. So above the
// last level one half stands for its whole square, if either lies in the root.
void Descendants::push_children(const Label& parent) {
    const Notation& notation = grid_.notation();
    for (int digit = static_cast<int>(notation.digits.size()) - 1; digit >= 0; --digit) {
        for (int half = notation.half_count() - 1; half >= 0; --half) {
            const Label child = {parent.face, parent.level + 1,
                                 parent.path << notation.digit_bits() | digit, half};
            if (grid_.ancestor(child, root_.level) != root_) continue;
            pending_.push_back(child);
            if (child.level < level_) break;
        }
    }
}

void Enclosure::add(LonLat position) {
    if (is_empty_) cell_ = grid_.encode(position, grid_.notation().max_level);
    is_empty_ = false;
    const Label other = grid_.encode(position, cell_ ? cell_->level : 0);
    while (cell_ && *cell_ != grid_.ancestor(other, cell_->level)) {
        cell_ =
            cell_->level == 0 ? std::optional<Label>() : grid_.ancestor(*cell_, cell_->level - 1);
    }
}

}  // namespace sfc::orderings
