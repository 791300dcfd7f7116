// The sfc_grid_ and sfc_goodchild_ functions, and sfc_ordering_stats.
#include "orderings/grids/goodchild.h"
#include "orderings/grids/mesh_grids.h"
#include "orderings/grids/stats.h"
#include "pg/functions/orderings/values.h"

extern "C" {
#include "lib/stringinfo.h"
#include "utils/builtins.h"
}

using namespace sfc;
using namespace sfc::orderings;
using namespace sfc::pg;

namespace {

struct GridCell {
    const Grid* grid;
    Label label;
};

const Grid& grid_arg(FunctionCallInfo fcinfo) {
    const std::string_view name = text_arg(fcinfo, 0);
    return *guarded([&] { return &find_grid(name); });
}

const Grid& goodchild() {
    return *guarded([] { return &goodchild_grid(); });
}

Label to_label(const Grid& grid, Datum datum) {
    const text* value = DatumGetTextPP(datum);
    return guarded([&] { return grid.parse({VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value)}); });
}

// The grid's name and a label are the first two arguments.
GridCell cell_args(FunctionCallInfo fcinfo) {
    const Grid& grid = grid_arg(fcinfo);
    return {&grid, to_label(grid, PG_GETARG_DATUM(1))};
}

Datum label_datum(const Grid& grid, const Label& label) {
    return CStringGetTextDatum(guarded([&] { return to_server_string(grid.format(label)); }));
}

// Inside guarded().
Span<GridCell> to_server_cells(const Grid& grid, const std::vector<Label>& labels) {
    std::vector<GridCell> cells;
    cells.reserve(labels.size());
    for (const Label& label : labels) cells.push_back({&grid, label});
    return to_server(cells);
}

Datum cell_row(const GridCell& cell) { return label_datum(*cell.grid, cell.label); }

Datum neighbor_rows(FunctionCallInfo fcinfo, std::vector<Label> (Grid::*list)(const Label&) const) {
    return list_rows(
        fcinfo,
        [&] {
            const GridCell cell = cell_args(fcinfo);
            return guarded(
                [&] { return to_server_cells(*cell.grid, (cell.grid->*list)(cell.label)); });
        },
        cell_row);
}

template <typename Cells>
std::optional<Datum> next_label(const Grid& grid, Cells& cells) {
    const std::optional<Label> label = guarded([&] { return cells.next(); });
    if (!label) return std::nullopt;
    return label_datum(grid, *label);
}

}  // namespace

SFC_FUNCTION(sfc_grid_encode) {
    const Grid& grid = grid_arg(fcinfo);
    const LonLat position = {PG_GETARG_FLOAT8(1), PG_GETARG_FLOAT8(2)};
    return label_datum(grid, guarded([&] { return grid.encode(position, PG_GETARG_INT32(3)); }));
}

SFC_FUNCTION(sfc_grid_decode) {
    const GridCell cell = cell_args(fcinfo);
    return to_datum(guarded([&] { return cell.grid->center(cell.label); }));
}

SFC_FUNCTION(sfc_grid_vertices) {
    const GridCell cell = cell_args(fcinfo);
    return point_array_datum(guarded([&] { return to_server(cell.grid->vertices(cell.label)); }));
}

SFC_FUNCTION(sfc_grid_area) {
    const GridCell cell = cell_args(fcinfo);
    const double steradians = guarded([&] { return cell.grid->area(cell.label); });
    PG_RETURN_FLOAT8(steradians * kEarthRadius * kEarthRadius);
}

SFC_FUNCTION(sfc_grid_level) { PG_RETURN_INT32(cell_args(fcinfo).label.level); }

SFC_FUNCTION(sfc_grid_parent) {
    const GridCell cell = cell_args(fcinfo);
    const int level = PG_NARGS() > 2 ? PG_GETARG_INT32(2) : cell.label.level - 1;
    return label_datum(*cell.grid, guarded([&] { return cell.grid->ancestor(cell.label, level); }));
}

SFC_FUNCTION(sfc_grid_children) {
    return stream_rows(
        fcinfo,
        [&] {
            const GridCell cell = cell_args(fcinfo);
            const int level = PG_NARGS() > 2 ? PG_GETARG_INT32(2) : cell.label.level + 1;
            return make_in<Descendants>(CurrentMemoryContext, *cell.grid, cell.label, level);
        },
        [](Descendants& cells) { return next_label(cells.grid(), cells); });
}

SFC_FUNCTION(sfc_grid_roots) {
    return list_rows(
        fcinfo,
        [&] {
            const Grid& grid = grid_arg(fcinfo);
            return guarded([&] { return to_server_cells(grid, grid.roots()); });
        },
        cell_row);
}

SFC_FUNCTION(sfc_grid_neighbors) { return neighbor_rows(fcinfo, &Grid::side_neighbors); }
SFC_FUNCTION(sfc_grid_vertex_neighbors) { return neighbor_rows(fcinfo, &Grid::vertex_neighbors); }

SFC_FUNCTION(sfc_grid_enclosing) {
    const Grid& grid = grid_arg(fcinfo);
    Enclosure enclosure(grid);
    for_each_element(fcinfo, 1, "points",
                     [&](Datum point) { guarded([&] { enclosure.add(to_position(point)); }); });
    const std::optional<Label> cell = enclosure.cell();
    if (!cell) PG_RETURN_NULL();
    return label_datum(grid, *cell);
}

SFC_FUNCTION(sfc_goodchild_project) {
    const LonLat position = {PG_GETARG_FLOAT8(0), PG_GETARG_FLOAT8(1)};
    const Xy point = guarded([&] { return goodchild_project(position); });
    return point_datum(point.x, point.y);
}

SFC_FUNCTION(sfc_goodchild_unproject) {
    const Xy point = {PG_GETARG_FLOAT8(1), PG_GETARG_FLOAT8(2)};
    return to_datum(guarded([&] { return goodchild_unproject(PG_GETARG_INT32(0), point); }));
}

SFC_FUNCTION(sfc_goodchild_neighbor) {
    const Label label = to_label(goodchild(), PG_GETARG_DATUM(0));
    const std::string_view side = text_arg(fcinfo, 1);
    return label_datum(goodchild(),
                       guarded([&] { return goodchild_neighbor(label, find_side(side)); }));
}

SFC_FUNCTION(sfc_goodchild_chain) {
    StringInfoData chain;
    initStringInfo(&chain);
    std::optional<Label> previous;
    for_each_element(fcinfo, 0, "labels", [&](Datum element) {
        const Label label = to_label(goodchild(), element);
        if (previous) {
            appendStringInfoChar(&chain, guarded([&] { return chain_step(*previous, label); }));
        }
        previous = label;
    });
    PG_RETURN_TEXT_P(cstring_to_text_with_len(chain.data, chain.len));
}

SFC_FUNCTION(sfc_goodchild_walk) {
    return stream_rows(
        fcinfo,
        [&] {
            const Label start = to_label(goodchild(), PG_GETARG_DATUM(0));
            // The executor keeps the argument, and a detoasted copy is in the call's own context.
            return make_in<ChainWalk>(CurrentMemoryContext, start, text_arg(fcinfo, 1));
        },
        [](ChainWalk& cells) { return next_label(goodchild(), cells); });
}

SFC_FUNCTION(sfc_ordering_stats) {
    const Grid& grid = grid_arg(fcinfo);
    const Stats stats = guarded([&] { return measure(grid, PG_GETARG_INT32(1)); });
    return float_row(fcinfo, std::array{stats.storage_distance, stats.edge_rate, stats.vertex_rate,
                                        stats.jump_rate, stats.curve_length, stats.jump_length,
                                        stats.link_length});
}
