#include "pg/values/region_datum.h"

#include <cstring>

#include "pg/server/compat.h"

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

}  // namespace

varlena* detail::store_unsealed(RegionSpec spec) {
    const std::string bytes = serialize_region(spec);
    validate(std::move(spec));
    const std::size_t size = VARHDRSZ + bytes.size() + kFingerprintSize;
    auto* stored = static_cast<varlena*>(allocate(size));
    SET_VARSIZE(stored, size);
    copy_bytes(bytes, VARDATA(stored));
    std::memset(VARDATA(stored) + bytes.size(), 0, kFingerprintSize);
    return stored;
}

Datum detail::seal(varlena* stored) {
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
    return PointerGetDatum(stored);
}

std::string_view region_bytes(Datum region) {
    std::string_view stored = contents(PG_DETOAST_DATUM_PACKED(region));
    stored.remove_suffix(std::min(kFingerprintSize, stored.size()));
    return stored;
}

const Region& RegionCache::prepare(Datum region) {
    const std::string_view identity = identity_of(region);
    if (last_ != nullptr && identity == last_identity_) return *last_;
    last_ = guarded([&]() -> const Region* {
        last_ = nullptr;
        last_identity_ = identity;
        const auto found = polygons_.find(last_identity_);
        return found == polygons_.end() ? nullptr : &found->second;
    });
    if (last_ == nullptr) {
        const std::string_view bytes = region_bytes(region);
        last_ = guarded([&] { return &prepare_new(bytes); });
    }
    return *last_;
}

const Region& RegionCache::prepare_new(std::string_view bytes) {
    RegionSpec spec = deserialize_region(bytes);
    if (const auto* circle = std::get_if<CircleSpec>(&spec)) {
        return simple_.emplace<Circle>(Target(circle->center), circle->metres);
    }
    if (const auto* box = std::get_if<BoxSpec>(&spec)) {
        return simple_.emplace<Box>(box->south_west, box->north_east);
    }
    // Prepared polygons grow as they are used, so they are weighed again now and then.
    if (const std::size_t count = polygons_.size(); count < 64 || count % 64 == 0) {
        std::size_t used = 0;
        for (const auto& entry : polygons_) used += entry.second.memory_used();
        const std::size_t allowed = std::max(kLeastCacheSize, work_mem * std::size_t{1024});
        if (used > allowed || count >= kMostPolygons) polygons_.clear();
    }
    auto& polygon = std::get<PolygonSpec>(spec);
    return polygons_.try_emplace(last_identity_, std::move(polygon.rings), polygon.edges)
        .first->second;
}

}  // namespace sfc::pg
