// The input as a stored PostGIS value: it has a key, and a search round its vertices finds that.
#include "core/key/bucket.h"
#include "core/key/layout.h"
#include "core/key/plane/search.h"
#include "fuzzer.h"
#include "postgis/format/bounds.h"
#include "postgis/format/stored_keys.h"

namespace sfc::postgis {
namespace {

void check_key(Key key, const Sections& sections) {
    REQUIRE(kAllKeys.contains(key) && Prefix(key).is_leaf());
    REQUIRE(&sections_of(key) == &sections);
    REQUIRE(bucket_of(key, 1) != kNullKey);
}

void check_found(Key key, const Rect& rect) {
    const Window window(rect);
    const PlaneCondition condition(window);
    for (int level = 0; level <= kLeafLevel; ++level)
        REQUIRE(condition.judge_range(Prefix(key).ancestor(level)) != Verdict::kNo);
    for (const Prefix section : layout_of(kPlane, KeyVersion::kFine).others) {
        if (!section.contains(Prefix(key))) continue;
        const auto holds_key = [key](Prefix prefix) { return prefix.contains(Prefix(key)); };
        REQUIRE(holds_key(condition.extent_in(section).prefix.value_or(section)));
        const auto [prefixes, count, fill] = condition.patch_in(section);
        REQUIRE(count == 0 || std::any_of(prefixes.begin(), prefixes.begin() + count, holds_key));
    }
}

void check_value(std::string_view bytes, KeyVersion version) {
    const StoredHeader header = StoredHeader::of(bytes.substr(0, StoredHeader::kMostBytes));
    const Key key = geometry_key(header, bytes, version);
    check_key(key, kPlane);
    check_key(geography_key(header, bytes, version), kGlobe);
    REQUIRE(key == geometry_key(StoredHeader::of(bytes), bytes, version));

    const Shape shape = stored_shape(bytes);
    const std::optional<Rect> bounds = header.box ? stored_rect(header) : bounding_rect(shape);
    if (header.is_known && bounds) {
        check_found(key, header.point ? *bounds : Rect::at(bounds->low));
        check_found(key, header.point ? *bounds : Rect::at(bounds->high));
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    check_value(as_text(data, size), KeyVersion::kFirst);
    check_value(as_text(data, size), KeyVersion::kFine);
    return 0;
}

}  // namespace sfc::postgis
