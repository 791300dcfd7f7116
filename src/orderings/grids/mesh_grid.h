// A grid whose cells are the triangles of a mesh, or pairs of them. A subclass says only how it
// labels them; geometry and neighbours follow.
#pragma once

#include <vector>

#include "orderings/grids/grid.h"
#include "orderings/grids/mesh.h"

namespace sfc::orderings {

class MeshGrid : public Grid {
  public:
    MeshGrid(const Notation& notation, const Mesh& mesh) : Grid(notation), mesh_(mesh) {}

    struct Patch {
        Spot center;
        std::vector<Spot> corners;    // in order round it
        std::vector<Spot> triangles;  // their centres
    };

    virtual Patch patch(const Label& label) const = 0;

    // The cell of `level` around the centre of a triangle of that level or a deeper one.
    virtual Label label_at(const Spot& center, int level) const = 0;

    LonLat center(const Label& label) const override;
    std::vector<LonLat> vertices(const Label& label) const override;
    double area(const Label& label) const override;
    std::vector<Label> side_neighbors(const Label& label) const override;
    std::vector<Label> vertex_neighbors(const Label& label) const override;

  protected:
    Label locate(LonLat position, int level) const override;
    Label coarsen(const Label& label, int level) const override;

  private:
    // For each corner, the other cells that meet there.
    std::vector<std::vector<Label>> cells_at_corners(const Label& label) const;

    const Mesh& mesh_;
};

}  // namespace sfc::orderings
