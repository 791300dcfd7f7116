// Every section that an index of sfc_key may have, as the searches want them listed.
#pragma once

#include <array>

#include "core/key/format/sections.h"
#include "core/search/key_layout.h"

namespace sfc {
namespace detail {

template <const Sections& kSections, int kFineCount>
inline constexpr auto kOtherSections = [] {
    std::array<Prefix, kSections.class_count + kFineCount + 2> others{};
    std::size_t count = 0;
    for (int i = 0; i < kSections.class_count; ++i) others[count++] = kSections.size_class(i);
    for (int i = 1; i <= kFineCount; ++i) others[count++] = kSections.fine_class(i);
    others[count++] = Prefix(kSections.unbounded_key());
    others[count] = Prefix(kSections.empty_key());
    return others;
}();

template <const Sections& kSections, int kFineCount>
inline constexpr KeyLayout kLayout = {
    kSections.first_root,
    kSections.root_count,
    kLeafLevel,
    {kOtherSections<kSections, kFineCount>.data(), kOtherSections<kSections, kFineCount>.size()}};

}  // namespace detail

// Format 2 falls back on the classes of format 1 for the few shapes that no fine class can hold.
inline KeyLayout layout_of(const Sections& sections, KeyVersion version = KeyVersion::kFirst) {
    using detail::kLayout;
    if (version == KeyVersion::kFirst)
        return &sections == &kGlobe ? kLayout<kGlobe, 0> : kLayout<kPlane, 0>;
    return &sections == &kGlobe ? kLayout<kGlobe, kFineClassCount>
                                : kLayout<kPlane, kFineClassCount>;
}

}  // namespace sfc
