// A shape, made ready to be asked about many keys or rows.
#pragma once

#include <memory>
#include <vector>

#include "core/key/globe/search.h"
#include "core/plane/origin.h"
#include "core/region/region.h"
#include "core/search/metric.h"

namespace sfc {

// Conditions and metrics are built from parts that refer to each other. This owns the parts, and
// points at those that are of use by themselves.
class Prepared {
  public:
    const Condition* condition = nullptr;
    const Metric* metric = nullptr;
    const Region* region = nullptr;
    const PlaneRegion* plane_region = nullptr;
    const PlaneOrigin* plane_origin = nullptr;
    const GlobeCondition* globe_condition = nullptr;
    const GlobeMetric* globe_metric = nullptr;

    template <typename T, typename... Arguments>
    T& make(Arguments&&... arguments) {
        auto part = std::make_shared<T>(std::forward<Arguments>(arguments)...);
        parts_.push_back(
            {part, [](const void* own) { return bytes_of(*static_cast<const T*>(own), 0); }});
        return *part;
    }

    // In bytes, roughly. It may grow with use.
    std::size_t memory_used() const {
        std::size_t bytes = 0;
        for (const Part& part : parts_) bytes += part.memory_used(part.object.get());
        return bytes;
    }

    void clear() {
        condition = nullptr;
        metric = nullptr;
        region = nullptr;
        plane_region = nullptr;
        plane_origin = nullptr;
        globe_condition = nullptr;
        globe_metric = nullptr;
        parts_.clear();
    }

  private:
    struct Part {
        std::shared_ptr<void> object;
        std::size_t (*memory_used)(const void* object);
    };

    // The first overload is chosen for a part that can tell what it holds besides itself.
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

}  // namespace sfc
