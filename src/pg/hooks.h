// Where the planner calls us.
#pragma once

namespace sfc::pg {

// Also defines the setting sfcindex.enable_scan. Called while the library loads.
void install_planner_hooks();

}  // namespace sfc::pg
