#include "core/cell/center_distances.h"

#include <array>

#include "core/cell/decode.h"
#include "support.h"

namespace sfc {
namespace {

TEST(CenterDistances, AgreeWithOneCellAtATime) {
    Random random(1);
    for (int round = 0; round < 5000; ++round) {
        const LonLat place = random.awkward_position();
        const double spread = random.log_between(1e-9, 1);
        std::vector<Key> keys(1 + random.below(kKeyBatch));
        for (Key& key : keys) {
            const int level = round % 4 == 0 ? random.level() : kLeafLevel;
            key = encode(random.near(place, spread)).ancestor(level).key();
        }
        const Vec3 from = to_vector(random.near(place, random.log_between(1e-9, 10)));
        std::array<Arc, kKeyBatch> distances{};
        center_distances(from, keys.data(), keys.size(), distances.data());
        for (std::size_t i = 0; i < keys.size(); ++i) {
            ASSERT_NEAR(distances[i].radians(),
                        Arc::between(center_of(Cell(keys[i])), from).radians(), 1e-15);
        }
    }
}

}  // namespace
}  // namespace sfc
