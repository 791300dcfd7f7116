#include "orderings/grids/mesh_grid.h"

#include <algorithm>

namespace sfc::orderings {
namespace {

bool holds(const std::vector<Label>& labels, const Label& label) {
    return std::find(labels.begin(), labels.end(), label) != labels.end();
}

}  // namespace

LonLat MeshGrid::center(const Label& label) const {
    return mesh_.position(patch(label).center, label.level);
}

std::vector<LonLat> MeshGrid::vertices(const Label& label) const {
    std::vector<LonLat> positions;
    for (const Spot& corner : patch(label).corners) {
        positions.push_back(mesh_.position(corner, label.level));
    }
    return positions;
}

double MeshGrid::area(const Label& label) const {
    double sum = 0;
    for (const Spot& triangle : patch(label).triangles) sum += mesh_.area(triangle, label.level);
    return sum;
}

std::vector<Label> MeshGrid::side_neighbors(const Label& label) const {
    const std::vector<std::vector<Label>> around = cells_at_corners(label);
    std::vector<Label> neighbors;
    for (std::size_t side = 0; side < around.size(); ++side) {
        for (const Label& other : around[side]) {
            if (holds(around[(side + 1) % around.size()], other) && !holds(neighbors, other)) {
                neighbors.push_back(other);
            }
        }
    }
    return neighbors;
}

std::vector<Label> MeshGrid::vertex_neighbors(const Label& label) const {
    std::vector<Label> neighbors;
    for (const std::vector<Label>& cells : cells_at_corners(label)) {
        neighbors.insert(neighbors.end(), cells.begin(), cells.end());
    }
    std::sort(neighbors.begin(), neighbors.end());
    neighbors.erase(std::unique(neighbors.begin(), neighbors.end()), neighbors.end());
    return neighbors;
}

Label MeshGrid::locate(LonLat position, int level) const {
    return label_at(mesh_.locate(position, level), level);
}

// Where labels end in a half, a parent's digits need not start its children's.
Label MeshGrid::coarsen(const Label& label, int level) const {
    if (notation().halves.empty()) return Grid::coarsen(label, level);
    return label_at(patch(label).center, level);
}

std::vector<std::vector<Label>> MeshGrid::cells_at_corners(const Label& label) const {
    std::vector<std::vector<Label>> around;
    for (const Spot& corner : patch(label).corners) {
        std::vector<Label>& cells = around.emplace_back();
        for (const Spot& triangle : mesh_.triangles_at(corner, label.level)) {
            const Label other = label_at(triangle, label.level);
            if (other != label) cells.push_back(other);
        }
    }
    return around;
}

}  // namespace sfc::orderings
