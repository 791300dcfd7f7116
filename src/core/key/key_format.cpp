#include "core/key/key_format.h"

#include <charconv>
#include <cmath>

#include "core/cell/cell_size.h"
#include "core/cell/decode.h"
#include "core/key/globe_key.h"
#include "core/key/plane_key.h"
#include "core/support/error.h"
#include "core/support/text.h"

namespace sfc {
namespace {

constexpr std::size_t kKeyDigits = 16;

template <const Space& kSpace>
constexpr auto sections_of() {
    std::array<Prefix, kSpace.class_count + 2> sections{};
    for (int i = 0; i < kSpace.class_count; ++i) sections[i] = kSpace.size_class(i);
    sections[kSpace.class_count] = Prefix(kSpace.unbounded_key());
    sections[kSpace.class_count + 1] = Prefix(kSpace.empty_key());
    return sections;
}

constexpr auto kGlobeSections = sections_of<kGlobe>();
constexpr auto kPlaneSections = sections_of<kPlane>();

}  // namespace

KeyLayout layout_of(const Space& space) {
    const Prefix* sections = &space == &kGlobe ? kGlobeSections.data() : kPlaneSections.data();
    return {space.first_root,
            space.root_count,
            kLeafLevel,
            {sections, static_cast<std::size_t>(space.class_count) + 2}};
}

std::string format_key(Key key) {
    std::string text(kKeyDigits, '0');
    for (std::size_t i = kKeyDigits; i-- > 0; key >>= 4) text[i] = "0123456789abcdef"[key & 15];
    return text;
}

Key parse_key(std::string_view text) {
    const std::string_view digits = trim(text);
    const char* end = digits.data() + digits.size();
    Key key = 0;
    if (digits.size() == kKeyDigits && std::from_chars(digits.data(), end, key, 16).ptr == end)
        return key;
    throw Error(
        Fault::kBadText, "invalid input syntax for type sfc_key: " + quote(text),
        "A key is sixteen hex digits.",
        digits.find('(') != std::string_view::npos
            ? "For the key of a shape, give its type, as in sfc_key('POINT(1 2)'::geometry)."
            : hint_at_odd_bytes(digits));
}

std::optional<Vec2> center_of_key(Key key) {
    if (key << (64 - kRootShift) == 0 || !kAllKeys.contains(key)) return std::nullopt;
    const Prefix prefix(key);
    if (&space_of(key) == &kPlane) return plane_center(prefix);
    const std::optional<Centers> centers =
        kGlobe.is_point(prefix) ? Centers{Cell(key), 0} : centers_of(prefix);
    if (!centers || !centers->cell) return std::nullopt;
    const LonLat position = decode(*centers->cell);
    return Vec2{position.lon, position.lat};
}

Key bucket_of(Key key, double size) {
    if (!(size >= 0 && std::isfinite(size))) {
        throw Error(Fault::kOutOfRange, "size " + format_number(size) + " is out of range",
                    "It must be a finite number, zero or more.");
    }
    const Space& space = space_of(key);
    const Prefix leaf(key | 1);
    if (!space.is_point(leaf) && space.class_of(key) >= space.class_count) return key;
    return (&space == &kGlobe ? globe_bucket(leaf, size) : plane_bucket(leaf, size)).key();
}

}  // namespace sfc
