// Conditions and metrics are built from parts that refer to each other. This owns them.
#pragma once

#include <memory>
#include <vector>

#include "core/key/cells_on_map.h"
#include "core/key/plane_search.h"
#include "pg/clauses/key_format.h"

namespace sfc::pg {

// For use inside guarded().
class Parts {
  public:
    template <typename T, typename... Arguments>
    T& make(Arguments&&... arguments) {
        auto part = std::make_shared<T>(std::forward<Arguments>(arguments)...);
        parts_.push_back(part);
        return *part;
    }

    void clear() { parts_.clear(); }

    // A question in the plane, put to planar keys or to the cells of points on `map`.
    const Condition& condition_for(const KeyFormat& format, const Area& area, const Rect& map) {
        if (format.kind == KeyFormat::Kind::kCell) return make<CellsInArea>(area, map);
        return make<PlaneCondition>(area);
    }
    const Metric& metric_for(const KeyFormat& format, const Origin& origin) {
        if (format.kind == KeyFormat::Kind::kCell) return make<CellsFromOrigin>(origin);
        return make<PlaneMetric>(origin);
    }

  private:
    std::vector<std::shared_ptr<void>> parts_;
};

}  // namespace sfc::pg
