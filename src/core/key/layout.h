// Every section that an index of sfc_key may have, as the searches want them listed.
#pragma once

#include <array>

#include "core/key/format/sections.h"
#include "core/search/key_layout.h"

namespace sfc {
namespace detail {

template <const Sections& kSections>
inline constexpr auto kOtherSections = [] {
    std::array<Prefix, kSections.class_count + 2> others{};
    for (int i = 0; i < kSections.class_count; ++i) others[i] = kSections.size_class(i);
    others[kSections.class_count] = Prefix(kSections.unbounded_key());
    others[kSections.class_count + 1] = Prefix(kSections.empty_key());
    return others;
}();

}  // namespace detail

inline KeyLayout layout_of(const Sections& sections) {
    const Prefix* others = &sections == &kGlobe ? detail::kOtherSections<kGlobe>.data()
                                                : detail::kOtherSections<kPlane>.data();
    return {sections.first_root,
            sections.root_count,
            kLeafLevel,
            {others, static_cast<std::size_t>(sections.class_count) + 2}};
}

}  // namespace sfc
