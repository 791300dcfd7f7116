#include "pg/values/geojson_text.h"

#include "core/region/geojson.h"
#include "pg/server/compat.h"
#include "pg/values/region_datum.h"

namespace sfc::pg {
namespace {

using Scalar = GeoJsonReader::Scalar;

template <typename Event>
compat::JsonOutcome pass_on(void* reader, Event event) {
    CHECK_FOR_INTERRUPTS();
    guarded([&] { event(*static_cast<GeoJsonReader*>(reader)); });
    return compat::JsonOutcome();
}

template <void (GeoJsonReader::*kEvent)()>
compat::JsonOutcome on_bracket(void* reader) {
    return pass_on(reader, [](GeoJsonReader& each) { (each.*kEvent)(); });
}

compat::JsonOutcome on_member(void* reader, char* name, bool /*is_null*/) {
    return pass_on(reader, [name](GeoJsonReader& each) { each.member(name); });
}

// Server rule: the token is the caller's to free; see parse_scalar().
compat::JsonOutcome on_scalar(void* reader, char* token, JsonTokenType type) {
    Scalar kind = Scalar::kOther;
    if (type == JSON_TOKEN_STRING) kind = Scalar::kString;
    if (type == JSON_TOKEN_NUMBER) kind = Scalar::kNumber;
    if (type == JSON_TOKEN_NULL) kind = Scalar::kNull;
    pass_on(reader, [&](GeoJsonReader& each) { each.scalar(kind, token); });
    pfree(token);
    return compat::JsonOutcome();
}

}  // namespace

Datum region_from_geojson(std::string_view text) {
    auto* reader = make_in<GeoJsonReader>(CurrentMemoryContext);
    JsonSemAction actions = {};
    actions.semstate = reader;
    actions.object_start = on_bracket<&GeoJsonReader::begin_object>;
    actions.object_end = on_bracket<&GeoJsonReader::end_object>;
    actions.array_start = on_bracket<&GeoJsonReader::begin_array>;
    actions.array_end = on_bracket<&GeoJsonReader::end_array>;
    actions.object_field_start = on_member;
    actions.scalar = on_scalar;
    compat::parse_json(text, &actions);
    return region_datum([reader] { return RegionSpec(reader->take()); });
}

}  // namespace sfc::pg
