#include "orderings/grids/goodchild.h"

#include <algorithm>
#include <array>
#include <string>

#include "core/cell/domain.h"
#include "orderings/arguments.h"
#include "orderings/grids/mesh_grids.h"
#include "orderings/grids/octahedron.h"

namespace sfc::orderings {
namespace {

constexpr double kHeight = kSqrt3 / 2;

// How far outside the triangle a point may be after its coordinates were rounded.
constexpr double kRounding = 1e-14;

// From the last digit backward, each is replaced, until one marks a side that is inside its parent.
struct SideRule {
    Side side;
    std::string_view name;
    std::string_view letter;
    std::array<int, 4> replacement;
    std::array<bool, 4> is_inside;
    // If none does, the side is on the octant's edge. The paper stops there. The next octant is
    // the mirror image of this one, and this is how the mirror changes the digits and the octant.
    std::array<int, 4> mirrored;
    std::array<int, 8> next_octant;
};

// clang-format off
constexpr std::array<SideRule, 3> kSideRules = {{
    {Side::kTop,   "top",   "T", {1, 0, 2, 3}, {true, true, false, false},
                                 {0, 1, 2, 3}, {4, 5, 6, 7, 0, 1, 2, 3}},
    {Side::kLeft,  "left",  "L", {2, 3, 1, 0}, {true, false, false, true},
                                 {0, 1, 3, 2}, {3, 0, 1, 2, 7, 4, 5, 6}},
    {Side::kRight, "right", "R", {3, 2, 0, 1}, {true, false, true, false},
                                 {0, 1, 3, 2}, {1, 2, 3, 0, 5, 6, 7, 4}},
}};
// clang-format on

}  // namespace

Xy goodchild_project(LonLat position) {
    check_position(position);
    const OctantPoint point = project(position);
    return {point.pole / 2 + point.east, point.pole * kHeight};
}

LonLat goodchild_unproject(int octant, Xy point) {
    if (octant < 0 || octant >= 2 * kNorthernOctants) {
        throw Error(Fault::kOutOfRange, "octant " + std::to_string(octant) + " is out of range",
                    "Octant must be between 0 and 7.");
    }
    const double pole = point.y / kHeight;
    const double east = point.x - pole / 2;
    if (pole >= -kRounding && east >= -kRounding && pole + east <= 1 + kRounding) {
        return unproject({octant, std::clamp(pole, 0.0, 1.0), east});
    }
    throw Error(Fault::kOutOfRange,
                "point (" + format_number(point.x) + ", " + format_number(point.y) +
                    ") is outside the octant",
                "Its corners are (0, 0), (1, 0) and (1/2, sqrt(3)/2).");
}

Side find_side(std::string_view name) {
    return find_named(
               kSideRules, [](const SideRule& rule) { return rule.name; }, "side", name)
        .side;
}

Label goodchild_neighbor(const Label& label, Side side) {
    const SideRule& rule = kSideRules[static_cast<int>(side)];
    Label inside = label;
    Label beyond = {rule.next_octant[label.face], label.level, 0, 0};
    for (int shift = 0; shift < 2 * label.level; shift += 2) {
        const std::uint64_t digit = (label.path >> shift) & 3;
        inside.path ^= (digit ^ rule.replacement[digit]) << shift;
        if (rule.is_inside[digit]) return inside;
        beyond.path |= static_cast<std::uint64_t>(rule.mirrored[digit]) << shift;
    }
    return beyond;
}

char chain_step(const Label& from, const Label& to) {
    for (const SideRule& rule : kSideRules) {
        if (goodchild_neighbor(from, rule.side) == to) return rule.letter[0];
    }
    throw Error(Fault::kInvalidValue,
                "cells " + quote(goodchild_grid().format(from)) + " and " +
                    quote(goodchild_grid().format(to)) + " are not neighbors",
                "Each cell of a chain must share a side with the one before, at the same level.");
}

std::optional<Label> ChainWalk::next() {
    if (step_++ == 0) return cell_;
    rest_ = skip_space(rest_);
    if (rest_.empty()) return std::nullopt;
    for (const SideRule& rule : kSideRules) {
        if (!equal_ignoring_case(rest_.substr(0, 1), rule.letter)) continue;
        rest_.remove_prefix(1);
        cell_ = goodchild_neighbor(cell_, rule.side);
        return cell_;
    }
    throw Error(Fault::kBadText, "invalid chain code: " + quote(chain_),
                "Step " + std::to_string(step_ - 1) + " must be T, L or R.");
}

}  // namespace sfc::orderings
