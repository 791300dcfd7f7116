#include "orderings/grids/sierpinski_grid.h"

#include "core/cell/decode.h"
#include "core/cell/format/encode.h"
#include "core/cell/neighbors.h"
#include "core/sphere/sphere.h"

namespace sfc::orderings {
namespace {

Cell cell_of(const Label& label) {
    return Cell::at(label.level,
                    static_cast<std::uint64_t>(label.face) << label.level | label.path);
}

Label label_of(Cell cell) {
    return {cell.root(), cell.level(), cell.index() & ((std::uint64_t{1} << cell.level()) - 1), 0};
}

template <typename Cells>
std::vector<Label> labels_of(const Cells& cells) {
    std::vector<Label> labels;
    labels.reserve(cells.size());
    for (const Cell cell : cells) labels.push_back(label_of(cell));
    return labels;
}

class SierpinskiGrid final : public Grid {
  public:
    SierpinskiGrid() : Grid({"sierpinski", kLeafLevel, "0 1 2 3 4 5 6 7 8 9 a b", "01", ""}) {}

    LonLat center(const Label& label) const override { return decode(cell_of(label)); }

    std::vector<LonLat> vertices(const Label& label) const override {
        const Triangle t = triangle_of(cell_of(label));
        return {to_lon_lat(t.a), to_lon_lat(t.b), to_lon_lat(t.c)};
    }

    double area(const Label& label) const override {
        return sfc::area(triangle_of(cell_of(label)));
    }

    std::vector<Label> side_neighbors(const Label& label) const override {
        return labels_of(sfc::side_neighbors(cell_of(label)));
    }

    std::vector<Label> vertex_neighbors(const Label& label) const override {
        return labels_of(sfc::vertex_neighbors(cell_of(label)));
    }

  private:
    Label locate(LonLat position, int level) const override {
        return label_of(sfc::encode(position).ancestor(level));
    }
};

}  // namespace

const Grid& sierpinski_grid() {
    static const SierpinskiGrid grid;
    return grid;
}

}  // namespace sfc::orderings
