#include "pg/values/region_datum.h"

#include <cstring>

#include "pg/server/compat.h"
#include "pg/values/recent.h"

extern "C" {
#include "common/cryptohash.h"
#include "common/sha2.h"
}

namespace sfc::pg {
namespace {

constexpr std::size_t kFingerprintSize = 16;

// The size of a stored box. A circle is smaller, and the smallest polygon larger.
constexpr std::size_t kLargestSimple = 2 + 4 * sizeof(double) + kFingerprintSize;

// Enough for the outlines of all countries, when a join meets them in turn for every row.
constexpr std::size_t kLeastCacheSize = std::size_t{32} << 20;
constexpr std::size_t kMostPolygons = 4096;

std::string_view contents(const varlena* value) {
    return {VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value)};
}

// Bytes that no other region has, found without fetching a toasted value.
std::string_view identity_of(Datum region) {
    const auto* value = reinterpret_cast<const varlena*>(DatumGetPointer(region));
    if (VARATT_IS_EXTERNAL_ONDISK(value)) {
        return {reinterpret_cast<const char*>(value), VARSIZE_EXTERNAL(value)};
    }
    const std::string_view stored = contents(PG_DETOAST_DATUM_PACKED(region));
    return stored.size() <= kLargestSimple ? stored
                                           : stored.substr(stored.size() - kFingerprintSize);
}

std::string_view without_fingerprint(std::string_view stored) {
    stored.remove_suffix(std::min(kFingerprintSize, stored.size()));
    return stored;
}

// For use inside guarded(). Throws if the polygon is not valid.
std::shared_ptr<Polygon> prepare_polygon(std::string_view stored, Recent<Polygon>& recent) {
    const std::string_view fingerprint = stored.substr(stored.size() - kFingerprintSize);
    if (std::shared_ptr<Polygon> known = recent.find(fingerprint)) return known;
    auto spec = std::get<PolygonSpec>(deserialize_region(without_fingerprint(stored)));
    auto polygon = std::make_shared<Polygon>(std::move(spec));
    recent.add(std::string(fingerprint), polygon);
    return polygon;
}

}  // namespace

varlena* detail::store_unsealed(const RegionSpec& spec) {
    const std::string bytes = serialize_region(spec);
    // A polygon is validated by preparing it, which can wait until it has its fingerprint.
    if (bytes.size() + kFingerprintSize <= kLargestSimple) validate(spec);
    const std::size_t size = VARHDRSZ + bytes.size() + kFingerprintSize;
    auto* stored = static_cast<varlena*>(allocate(size));
    SET_VARSIZE(stored, size);
    copy_bytes(bytes, VARDATA(stored));
    std::memset(VARDATA(stored) + bytes.size(), 0, kFingerprintSize);
    return stored;
}

Datum detail::seal_and_validate(varlena* stored) {
    if (contents(stored).size() <= kLargestSimple) return PointerGetDatum(stored);
    constexpr std::size_t kChunk = 1 << 20;
    const std::size_t size = contents(stored).size() - kFingerprintSize;
    auto* data = reinterpret_cast<uint8*>(VARDATA(stored));
    uint8 digest[PG_SHA256_DIGEST_LENGTH];
    pg_cryptohash_ctx* hash = pg_cryptohash_create(PG_SHA256);
    bool failed = pg_cryptohash_init(hash) < 0;
    for (std::size_t done = 0; done < size && !failed; done += kChunk) {
        CHECK_FOR_INTERRUPTS();
        failed = pg_cryptohash_update(hash, data + done, std::min(kChunk, size - done)) < 0;
    }
    if (failed || pg_cryptohash_final(hash, digest, sizeof(digest)) < 0) {
        elog(ERROR, "could not compute the fingerprint of a polygon: %s",
             pg_cryptohash_error(hash));
    }
    pg_cryptohash_free(hash);
    std::memcpy(data + size, digest, kFingerprintSize);
    Recent<Polygon>& recent = Recent<Polygon>::in_transaction();
    guarded([&] { prepare_polygon(contents(stored), recent); });
    return PointerGetDatum(stored);
}

std::string_view region_bytes(Datum region) {
    return without_fingerprint(contents(PG_DETOAST_DATUM_PACKED(region)));
}

const Region& RegionCache::prepare(Datum region) {
    const std::string_view identity = identity_of(region);
    if (last_ != nullptr && identity == last_identity_) return *last_;
    last_ = guarded([&]() -> const Region* {
        last_ = nullptr;
        last_identity_ = identity;
        const auto found = polygons_.find(last_identity_);
        return found == polygons_.end() ? nullptr : found->second.get();
    });
    if (last_ != nullptr) return *last_;
    const std::string_view stored = contents(PG_DETOAST_DATUM_PACKED(region));
    if (stored.size() <= kLargestSimple) {
        last_ = guarded(
            [&] { return &prepare_simple(deserialize_region(without_fingerprint(stored))); });
    } else {
        Recent<Polygon>& recent = Recent<Polygon>::in_transaction();
        last_ = guarded([&] { return &keep(prepare_polygon(stored, recent)); });
    }
    return *last_;
}

const Region& RegionCache::prepare_simple(const RegionSpec& spec) {
    if (const auto* circle = std::get_if<CircleSpec>(&spec))
        return simple_.emplace<Circle>(Target(circle->center), circle->metres);
    const auto& box = std::get<BoxSpec>(spec);
    return simple_.emplace<Box>(box.south_west, box.north_east);
}

const Region& RegionCache::keep(std::shared_ptr<Polygon> polygon) {
    // Prepared polygons grow as they are used, so they are weighed again now and then.
    if (const std::size_t count = polygons_.size(); count < 64 || count % 64 == 0) {
        std::size_t used = 0;
        for (const auto& entry : polygons_) used += entry.second->memory_used();
        const std::size_t allowed = std::max(kLeastCacheSize, work_mem * std::size_t{1024});
        if (used > allowed || count >= kMostPolygons) polygons_.clear();
    }
    return *(polygons_[last_identity_] = std::move(polygon));
}

}  // namespace sfc::pg
