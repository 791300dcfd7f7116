#include "orderings/grids/mesh_grids.h"

#include <initializer_list>

#include "core/support/bits.h"
#include "orderings/grids/icosahedron.h"
#include "orderings/grids/octahedron.h"
#include "orderings/rules.h"

namespace sfc::orderings {
namespace {

constexpr std::string_view kOctants = "0 1 2 3 4 5 6 7";
constexpr std::string_view kQuadrants = "0 1 2 3";

// The digits come from a vertex-labeling rule.
class RuleGrid final : public MeshGrid {
  public:
    // The rule starts from roots[0] on even faces, and from roots[1] on odd ones.
    RuleGrid(const Notation& notation, const Mesh& mesh, const Rule& rule,
             const std::array<Shape, 2>& roots)
        : MeshGrid(notation, mesh), rule_(rule), roots_(roots) {}

    Patch patch(const Label& label) const override {
        const int face = label.face;
        const Shape t = Subdivision(roots_[face % 2]).cut(rule_, label.level).cell(label.path);
        const Spot center = {face, center_of(t)};
        return {
            center, {{face, t.corners[0]}, {face, t.corners[1]}, {face, t.corners[2]}}, {center}};
    }

    Label label_at(const Spot& center, int level) const override {
        return {center.face, level, rule_.locate(roots_[center.face % 2], center.weights, level),
                0};
    }

  private:
    const Rule& rule_;
    std::array<Shape, 2> roots_;
};

// The digits interleave the bits of two coordinates that run along the sides of a rhombus.
class QuadcodeGrid : public MeshGrid {
  public:
    explicit QuadcodeGrid(const Notation& notation) : MeshGrid(notation, octahedron()) {}

  protected:
    // `high` gives each digit's high bit.
    struct Offset {
        std::int64_t high;
        std::int64_t low;
    };

    virtual Spot spot_at(int face, Offset offset) const = 0;

    // Points of the label's rhombus, from their offsets in sixths of its side.
    std::vector<Spot> spots(const Label& label, std::initializer_list<Offset> sixths) const {
        const BitPair place = deinterleave(label.path);
        const std::int64_t size = kMeshSide >> label.level;
        std::vector<Spot> result;
        for (const Offset offset : sixths) {
            result.push_back(spot_at(label.face, {place.high * size + offset.high * size / 6,
                                                  place.low * size + offset.low * size / 6}));
        }
        return result;
    }

    Patch triangle(const Label& label, Offset a, Offset b, Offset c) const {
        const std::vector<Spot> center =
            spots(label, {{(a.high + b.high + c.high) / 3, (a.low + b.low + c.low) / 3}});
        return {center[0], spots(label, {a, b, c}), center};
    }

    static std::uint64_t path_at(Offset offset, int level) {
        const std::int64_t size = kMeshSide >> level;
        return interleave({static_cast<std::uint32_t>(offset.high / size),
                           static_cast<std::uint32_t>(offset.low / size)});
    }
};

// An octant is the first half of a rhombus that starts at its west corner.
class SemiquadGrid final : public QuadcodeGrid {
  public:
    SemiquadGrid() : QuadcodeGrid({"semiquad", kMeshMaxLevel, kOctants, "0123", "12"}) {}

    Patch patch(const Label& label) const override {
        return triangle(label, label.half == 0 ? Offset{0, 0} : Offset{6, 6}, {0, 6}, {6, 0});
    }

    Label label_at(const Spot& center, int level) const override {
        const std::int64_t size = kMeshSide >> level;
        const Offset offset = {center.weights[2], center.weights[0]};
        const bool is_far = offset.high % size + offset.low % size > size;
        return {center.face, level, path_at(offset, level), is_far ? 1 : 0};
    }

    bool has_cell(const Label& label) const override {
        const BitPair place = deinterleave(label.path);
        return std::int64_t{place.high} + place.low + label.half < std::int64_t{1} << label.level;
    }

  private:
    Spot spot_at(int face, Offset offset) const override {
        return {face, {offset.low, kMeshSide - offset.low - offset.high, offset.high}};
    }
};

// A base diamond is a northern octant and the one below it. From its west corner, the high
// coordinate runs to the north pole and the low one to the south pole.
class DiamondGrid final : public QuadcodeGrid {
  public:
    using QuadcodeGrid::QuadcodeGrid;

    Patch patch(const Label& label) const override {
        if (is_halved()) {
            return triangle(label, {0, 0}, label.half == 0 ? Offset{6, 0} : Offset{0, 6}, {6, 6});
        }
        return {spots(label, {{3, 3}})[0], spots(label, {{0, 0}, {0, 6}, {6, 6}, {6, 0}}),
                spots(label, {{4, 2}, {2, 4}})};
    }

    Label label_at(const Spot& center, int level) const override {
        const std::int64_t size = kMeshSide >> level;
        const auto [pole, west, east] = center.weights;
        const Offset offset =
            center.face < kNorthernOctants ? Offset{east + pole, east} : Offset{east, east + pole};
        const bool is_south = is_halved() && offset.high % size < offset.low % size;
        return {center.face % kNorthernOctants, level, path_at(offset, level), is_south ? 1 : 0};
    }

  private:
    bool is_halved() const { return !notation().halves.empty(); }

    Spot spot_at(int face, Offset offset) const override {
        const auto [high, low] = offset;
        if (high >= low) return {face, {high - low, kMeshSide - high, low}};
        return {face + kNorthernOctants, {low - high, kMeshSide - low, high}};
    }
};

}  // namespace

// Each octant ends where the next begins, and the last at the start of the first.
const MeshGrid& quaternary_grid() {
    constexpr Shape kEastward = {3, {{kWest, kApex, kEast}}};
    static const RuleGrid grid({"quaternary", kMeshMaxLevel, kOctants, "0123", ""}, octahedron(),
                               kQuaternary, {kEastward, kEastward});
    return grid;
}

// The basis numbers are 1 at the poles, 2 at 0 and 180 degrees, and 3 at 90 degrees east and west.
const MeshGrid& dutton_grid() {
    constexpr Shape kMirrored = {3, {{kApex, kEast, kWest}}};
    static const RuleGrid grid({"dutton", kMeshMaxLevel, "1 2 3 4 5 6 7 8", "0123", ""},
                               octahedron(), kDutton, {kFace, kMirrored});
    return grid;
}

const MeshGrid& goodchild_grid() {
    static const RuleGrid grid({"goodchild", kMeshMaxLevel, kOctants, "0123", ""}, octahedron(),
                               kGoodchild, {kFace, kFace});
    return grid;
}

const MeshGrid& fekete_grid() {
    constexpr std::string_view kFaces =
        "00 01 02 03 04 05 06 07 08 09 10 11 12 13 14 15 16 17 18 19";
    static const RuleGrid grid({"fekete", kMeshMaxLevel, kFaces, "1234", ""}, icosahedron(),
                               kFekete, {kFace, kFace});
    return grid;
}

const MeshGrid& semiquad_grid() {
    static const SemiquadGrid grid;
    return grid;
}

const MeshGrid& diamond_grid() {
    static const DiamondGrid grid({"diamond", kMeshMaxLevel, kQuadrants, "0123", ""});
    return grid;
}

const MeshGrid& diamond_triangle_grid() {
    static const DiamondGrid grid({"diamond_triangle", kMeshMaxLevel, kQuadrants, "0123", "01"});
    return grid;
}

}  // namespace sfc::orderings
