#include "orderings/curves/curve.h"

#include <algorithm>
#include <array>

#include "orderings/arguments.h"
#include "orderings/automaton.h"
#include "orderings/curves/curve_keys.h"
#include "orderings/rules.h"

namespace sfc::orderings {
namespace {

constexpr Shape kSquare = {
    4, {{{0, 0, 0}, {0, kBinarySide, 0}, {kBinarySide, kBinarySide, 0}, {kBinarySide, 0, 0}}}};

constexpr int kPeanoMaxLevel = 19;
constexpr std::int64_t kPeanoSide = 1162261467;  // 3^19
constexpr Shape kPeanoSquare = {
    4, {{{0, 0, 0}, {0, kPeanoSide, 0}, {kPeanoSide, 0, 0}, {kPeanoSide, kPeanoSide, 0}}}};

std::uint64_t peano_key(const Lattice& point, int level) {
    static const Automaton<3, kPeanoMaxLevel> automaton(kPeano, kPeanoSquare);
    return automaton.key(point, level);
}

Subdivision hilbert(int level) { return Subdivision(kSquare).cut(kHilbert, level); }
Subdivision peano(int level) { return Subdivision(kPeanoSquare).cut(kPeano, level); }
Subdivision morton(int level) { return Subdivision(kSquare).cut(kMorton, level); }
Subdivision gray(int level) { return Subdivision(kSquare).cut(kGray, level); }
Subdivision row(int level) { return Subdivision(kSquare).cut(kRows, level).cut(kColumns, level); }

Subdivision moore(int level) {
    return Subdivision(kSquare).cut(kMooreStart, std::min(level, 1)).cut(kHilbert, level - 1);
}

Subdivision sierpinski(int level) {
    return Subdivision(kSquare).cut(kSierpinskiStart).cut(kSierpinski, 2 * level);
}

Subdivision row_prime(int level) {
    return Subdivision(kSquare)
        .cut(kRows, level - 1)
        .cut(kRowsTurning, std::min(level, 1))
        .cut(kColumns, level);
}

constexpr std::array<Curve, 8> kCurves = {{
    {"hilbert", kBinaryMaxLevel, kBinarySide, false, false, hilbert_key, hilbert},
    {"moore", kBinaryMaxLevel, kBinarySide, true, false, moore_key, moore},
    {"peano", kPeanoMaxLevel, kPeanoSide, false, false, peano_key, peano},
    {"sierpinski", kBinaryMaxLevel, kBinarySide, true, true, sierpinski_key, sierpinski},
    {"morton", kBinaryMaxLevel, kBinarySide, false, false, morton_key, morton},
    {"gray", kBinaryMaxLevel, kBinarySide, false, false, gray_key, gray},
    {"row", kBinaryMaxLevel, kBinarySide, false, false, row_key, row},
    {"row_prime", kBinaryMaxLevel, kBinarySide, false, false, row_prime_key, row_prime},
}};

}  // namespace

const Curve& find_curve(std::string_view name) {
    return find_named(
        kCurves, [](const Curve& curve) { return curve.name; }, "curve", name);
}

Subdivision sierpinski_triangle(int level) {
    return Subdivision(kSierpinskiStart.child(kSquare, 0)).cut(kSierpinski, 2 * level);
}

Shape checked_cell(const Subdivision& cells, std::int64_t key) {
    if (key >= 0 && static_cast<std::uint64_t>(key) < cells.cell_count()) return cells.cell(key);
    throw Error(
        Fault::kOutOfRange, "key " + std::to_string(key) + " is out of range",
        "At this level, keys are between 0 and " + std::to_string(cells.cell_count() - 1) + ".");
}

}  // namespace sfc::orderings
