#include "orderings/grids/mesh.h"

#include <algorithm>

namespace sfc::orderings {

std::vector<Spot> Mesh::triangles_at(const Spot& vertex, int level) const {
    const std::int64_t third = (kMeshSide >> level) / 3;
    std::vector<Spot> centers;
    for (int face = 0; face < static_cast<int>(faces_.size()); ++face) {
        // The vertex is on this face too if the corners that the faces share bear all its weight.
        Lattice weights{};
        for (int to = 0; to < 3; ++to) {
            for (int from = 0; from < 3; ++from) {
                if (faces_[face][to] == faces_[vertex.face][from])
                    weights[to] = vertex.weights[from];
            }
        }
        if (weights[0] + weights[1] + weights[2] != kMeshSide) continue;
        for (int axis = 0; axis < 3; ++axis) {
            for (const std::int64_t step : {third, -third}) {
                Lattice center = {weights[0] - step, weights[1] - step, weights[2] - step};
                center[axis] += 3 * step;
                if (*std::min_element(center.begin(), center.end()) > 0) {
                    centers.push_back({face, center});
                }
            }
        }
    }
    return centers;
}

}  // namespace sfc::orderings
