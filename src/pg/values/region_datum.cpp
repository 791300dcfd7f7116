#include "pg/values/region_datum.h"

#include <cstring>

#include "pg/server/compat.h"
#include "pg/values/shape_cache.h"

extern "C" {
#include "common/cryptohash.h"
#include "common/sha2.h"
}

namespace sfc::pg {
namespace {

constexpr std::size_t kFingerprintSize = 16;

// The size of a stored box. A circle is smaller, and the smallest polygon larger.
constexpr std::size_t kLargestSimple = 2 + 4 * sizeof(double) + kFingerprintSize;

constexpr std::size_t kMostFingerprints = 4096;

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

std::string_view fingerprint_of(std::string_view polygon) {
    return polygon.substr(polygon.size() - kFingerprintSize);
}

// For use inside guarded(). Throws if the polygon is not valid.
void prepare_polygon(std::string_view stored, Prepared& prepared) {
    prepared.region = &prepared.make<Polygon>(
        std::get<PolygonSpec>(deserialize_region(without_fingerprint(stored))));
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
    ShapeCache& cache = ShapeCache::of_connection();
    guarded([&] {
        cache.get(fingerprint_of(contents(stored)),
                  [&](Prepared& prepared) { prepare_polygon(contents(stored), prepared); });
    });
    return PointerGetDatum(stored);
}

std::string_view region_bytes(Datum region) {
    return without_fingerprint(contents(PG_DETOAST_DATUM_PACKED(region)));
}

const Region& RegionArgument::prepare(Datum region) {
    const std::string_view identity = identity_of(region);
    if (last_ != nullptr && identity == last_identity_) return *last_;
    last_ = nullptr;
    ShapeCache& cache = ShapeCache::of_connection();
    const bool is_toasted = VARATT_IS_EXTERNAL_ONDISK(DatumGetPointer(region));
    // None unless the cache was asked for the polygon and did not have it.
    std::optional<ShapeCache::Miss> miss;
    last_ = guarded([&]() -> const Region* {
        last_identity_ = identity;
        const auto known = is_toasted ? fingerprints_.find(last_identity_) : fingerprints_.end();
        if (known == fingerprints_.end()) return nullptr;
        ShapeCache::Lookup found = cache.find(known->second);
        polygon_ = std::move(found.shape);
        if (polygon_ != nullptr) return polygon_->region;
        miss = found.miss;
        return nullptr;
    });
    if (last_ != nullptr) return *last_;

    const std::string_view stored = contents(PG_DETOAST_DATUM_PACKED(region));
    last_ = guarded([&] {
        if (stored.size() <= kLargestSimple)
            return &prepare_simple(deserialize_region(without_fingerprint(stored)));
        const auto prepare = [stored](Prepared& prepared) { prepare_polygon(stored, prepared); };
        polygon_ = miss ? cache.add(fingerprint_of(stored), *miss, prepare)
                        : cache.get(fingerprint_of(stored), prepare);
        if (fingerprints_.size() == kMostFingerprints) fingerprints_.clear();
        if (is_toasted) fingerprints_[last_identity_] = fingerprint_of(stored);
        return polygon_->region;
    });
    return *last_;
}

const Region& RegionArgument::prepare_simple(const RegionSpec& spec) {
    if (const auto* circle = std::get_if<CircleSpec>(&spec))
        return simple_.emplace<Circle>(Origin(circle->center), circle->metres);
    const auto& box = std::get<BoxSpec>(spec);
    return simple_.emplace<Box>(box.south_west, box.north_east);
}

}  // namespace sfc::pg
