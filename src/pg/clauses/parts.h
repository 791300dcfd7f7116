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
        parts_.push_back(
            {part, [](const void* own) { return bytes_of(*static_cast<const T*>(own), 0); }});
        return *part;
    }

    // In bytes, roughly.
    std::size_t memory_used() const {
        std::size_t bytes = 0;
        for (const Part& part : parts_) bytes += part.memory_used(part.object.get());
        return bytes;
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
    struct Part {
        std::shared_ptr<void> object;
        std::size_t (*memory_used)(const void* object);
    };

    // The first is chosen for a part that can tell what it holds besides itself.
    template <typename T>
    static auto bytes_of(const T& part, int /*preferred*/) -> decltype(part.memory_used()) {
        return sizeof(T) + part.memory_used();
    }
    template <typename T>
    static std::size_t bytes_of(const T& /*part*/, long /*fallback*/) {
        return sizeof(T);
    }

    std::vector<Part> parts_;
};

}  // namespace sfc::pg
