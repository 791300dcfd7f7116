// The one cache of prepared shapes: regions, the shapes of queries, and large rows.
#pragma once

#include <array>
#include <list>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>

#include "core/space/prepared.h"
#include "pg/server/border.h"

namespace sfc::pg {

// A shape is filed under an *identity*: bytes that determine it. So none is ever stale, and nothing
// has to be told of changes.
//
// Most shapes are used by one statement and never again. A new one is therefore kept only among the
// last few of its transaction, which lets the planner and the executor prepare a constant once
// between them. A shape that is missed a second time stays for the connection, within
// sfcindex.outline_memory, until others push it out.
class ShapeCache {
  public:
    // Called while the library loads.
    static void define_setting();

    // Call it outside guarded(), and the rest inside.
    static ShapeCache& of_connection();

    // In bytes: sfcindex.outline_memory.
    static std::size_t budget();

    // In bytes: the outline of a larger value would take all of the budget.
    static std::size_t largest_value();

    struct Miss {
        bool is_second;
        std::uint64_t hash;  // of the identity
    };

    struct Lookup {
        std::shared_ptr<const Prepared> shape;  // null if it is not here
        Miss miss;
    };

    Lookup find(std::string_view identity);

    // For an identity that find() has just missed. prepare(Prepared&) makes the shape.
    template <typename Prepare>
    std::shared_ptr<const Prepared> add(std::string_view identity, Miss miss, Prepare prepare) {
        auto shape = std::make_shared<Prepared>();
        prepare(*shape);
        keep(std::string(identity), shape, miss);
        return shape;
    }

    // find(), and then add() if need be.
    template <typename Prepare>
    std::shared_ptr<const Prepared> get(std::string_view identity, Prepare prepare) {
        Lookup found = find(identity);
        return found.shape != nullptr ? std::move(found.shape) : add(identity, found.miss, prepare);
    }

  private:
    struct Shelf;

    // An identity may take megabytes, so it is hashed only once.
    struct Hashed {
        std::string_view identity;
        std::uint64_t hash;

        bool operator==(const Hashed& other) const { return identity == other.identity; }
        std::size_t operator()(const Hashed& key) const { return key.hash; }
    };

    struct Entry {
        std::string identity;
        std::uint64_t hash;
        std::shared_ptr<const Prepared> shape;
        Shelf* shelf;
        std::size_t bytes = 0;  // when it was last weighed
    };

    struct Shelf {
        std::list<Entry> entries;  // the last used first
        std::size_t bytes = 0;
    };

    void keep(std::string identity, std::shared_ptr<const Prepared> shape, Miss miss);
    void keep_within_bounds();
    void drop_oldest(Shelf& shelf);

    Shelf newcomers_;
    Shelf regulars_;
    std::unordered_map<Hashed, std::list<Entry>::iterator, Hashed> by_identity_;
    std::array<std::uint32_t, 8192> misses_{};  // hashes of identities
    bool awaits_transaction_end_ = false;
};

template <typename... Values>
void append_bytes(std::string& identity, const Values&... values) {
    (identity.append(reinterpret_cast<const char*>(&values), sizeof(values)), ...);
}

}  // namespace sfc::pg
