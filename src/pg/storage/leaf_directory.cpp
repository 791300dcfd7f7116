#include "pg/storage/leaf_directory.h"

#include <algorithm>

namespace sfc::pg {

LeafDirectory::Parent* LeafDirectory::place_of(Position wanted) const {
    return std::partition_point(parents_.begin(), parents_.end(), [wanted](const Parent& parent) {
        return parent.page.last < wanted;
    });
}

Finger LeafDirectory::find(Position wanted) const {
    const Parent* parent = place_of(wanted);
    if (!holds(parent, wanted)) return {};
    if (parent->child_count == 0) return parent->page;
    const std::uint32_t i = first_at_least(parent->lasts, 0, parent->child_count, wanted);
    return {parent->blocks[i], std::max(parent->page.after, i > 0 ? parent->lasts[i - 1] : 0),
            parent->lasts[i]};
}

void LeafDirectory::add(Position wanted, const Finger& parent, Page page, const IndexOrder& order) {
    if (descents_ < kDescentsBeforeUse) {
        ++descents_;
        return;
    }
    if (parents_.items == nullptr)
        parents_.items =
            static_cast<Parent*>(MemoryContextAlloc(context_, kMostParents * sizeof(Parent)));
    Parent* place = place_of(wanted);
    if (!holds(place, wanted)) {
        if (parents_.size == kMostParents) return;
        std::move_backward(place, parents_.end(), parents_.end() + 1);
        ++parents_.size;
        *place = {parent, 0, nullptr, nullptr};
    } else if (place->child_count == 0) {
        const OffsetNumber first = P_FIRSTDATAKEY(BTPageGetOpaque(page));
        const std::uint32_t count = PageGetMaxOffsetNumber(page) + 1 - first;
        auto* lasts = static_cast<Position*>(
            MemoryContextAlloc(context_, count * (sizeof(Position) + sizeof(BlockNumber))));
        *place = {parent, count, lasts, reinterpret_cast<BlockNumber*>(lasts + count)};
        for (std::uint32_t i = 0; i < count; ++i) {
            const Finger child = child_at(page, parent, first + i, order);
            place->lasts[i] = child.last;
            place->blocks[i] = child.block;
        }
    }
}

void LeafDirectory::remove(Position wanted) {
    Parent* place = place_of(wanted);
    if (!holds(place, wanted)) return;
    if (place->child_count > 0) pfree(place->lasts);
    std::move(place + 1, parents_.end(), place);
    --parents_.size;
}

void LeafDirectory::clear() {
    for (const Parent& parent : parents_) {
        if (parent.child_count > 0) pfree(parent.lasts);
    }
    parents_.size = 0;
    descents_ = 0;
}

}  // namespace sfc::pg
