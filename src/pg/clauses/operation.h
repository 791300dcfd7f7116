// What an index can answer. An operation is to our scans what a strategy is to an operator class:
// the meaning of a function when one of its arguments, the *operand*, is the indexed row.
#pragma once

#include <array>
#include <optional>

#include "pg/clauses/key_format.h"
#include "pg/clauses/pair_judge.h"
#include "pg/clauses/spelling.h"
#include "pg/server/border.h"
#include "pg/server/list.h"

extern "C" {
#include "access/htup.h"
}

namespace sfc::pg {

class IndexKey;

// The value that a row's key was computed from.
struct SourceRow {
    Datum value;
    HeapTupleHeader header;  // null if the row was not read from the heap
    ItemPointerData position;
};

// One call of an operation in the executor. Its functions run outside guarded().
class CallState {
  public:
    virtual ~CallState() = default;

    // A predicate has the first, and an ordering the second. They get the values of the arguments
    // other than the operand, none of them null, for each rescan. The result lasts until the next.
    virtual const Condition& bind_condition(const Datum* /*arguments*/) { return unbounded(); }
    virtual const Metric& bind_metric(const Datum* /*arguments*/) { return Metric::unknown(); }

    // The verdict on a row that its key has not ruled out. kMaybe leaves it to the user's own
    // clause. An ordering says kYes if the key's bounds on the distance hold for the row.
    virtual Verdict judge_row(const SourceRow& /*row*/, Verdict by_key) { return by_key; }

    // For an ordering: a bound on the row's distance that is quicker than the distance, and may be
    // closer than the key's.
    virtual Distance least_distance(const SourceRow& /*row*/) { return Distance(0); }

    // Whether the predicate, as it is bound now, is false of a point whose x and y are both NaN.
    virtual bool fails_at_nan() const { return false; }

    // For make_bounded_pairs(): holds whatever the arguments, without any distance, are about. It
    // binds nothing. In the plane, z is zero.
    virtual SpaceBox bounds_of(const Datum* /*arguments*/) { return kEverywhere; }
};

// How a join calls an operation.
struct PairForm {
    bool is_operand_built;
    Oid operand_type;
    Oid argument_type;  // of the first
};

struct Radius {
    enum class Unit : std::uint8_t { kMetres, kPlanar };

    double length;
    Unit unit;
};

// None unless the expression is a constant that can be a radius.
std::optional<Radius> constant_radius(Node* length, Radius::Unit unit);

// Every operation is strict.
class Operation {
  public:
    struct Traits {
        bool is_ordering = false;
        bool is_on_source = false;   // its operand is the key's source, and not the key
        bool is_lossy = false;       // the key alone does not always settle the answer
        bool matches_empty = false;  // it may hold for an empty value

        // It depends on what no sfc_key records, such as the SRID. So judge_row() must see even the
        // rows whose keys say yes.
        bool reads_every_row = false;

        bool ends_with_distance = false;

        // A call of its function is not one of it. Only a Respeller can read a clause as that.
        bool is_respelled = false;

        bool is_fusable = false;  // it has a fuse()
    };

    const Traits traits;

    // Of an ordering: the predicate that "distance < r" and "distance <= r" are calls of, with r as
    // one more argument. Null if there is none.
    const Operation* const below;

    explicit Operation(Traits traits, const Operation* below = nullptr)
        : traits(traits), below(below) {}
    virtual ~Operation() = default;

    // In the current memory context. `argument_type` is that of the first argument.
    virtual CallState* make_state(const KeyFormat& format, Oid argument_type) const = 0;

    // In the current memory context.
    virtual PairJudge* make_pair_judge(const PairForm& form) const;

    // Which of a predicate's `count` arguments is a distance, if any.
    virtual std::optional<int> distance_at(int count) const {
        return traits.ends_with_distance ? std::optional(count - 1) : std::nullopt;
    }

    // Whether a call on `operand` can be answered from `indexed`, which is the key or its source.
    virtual bool accepts(Node* operand, Node* indexed, const KeyFormat& format) const;

    // For any other operand: whether that follows from the key's source, and if so, how.
    virtual bool unwrap(Node* /*operand*/, const IndexKey& /*key*/, Spelling& /*spelling*/) const {
        return false;
    }

    // Whether a yes from such a key is the answer for a line or a polygon, whatever the row holds.
    virtual bool is_sure_of_shapes(const IndexKey& /*key*/) const { return false; }

    // The arguments of one call that says what two on the same operand do; NIL if there is none.
    virtual List* fuse(List* /*arguments*/, List* /*others*/) const { return NIL; }

    // Whether such keys tell it anything of rows other than points.
    virtual bool bounds_shapes(const KeyFormat& /*format*/) const { return true; }

    // How far a predicate is likely to reach, from arguments that are not all constants.
    virtual std::optional<Radius> likely_radius(List* /*arguments*/) const { return std::nullopt; }

    // The share of rows that it is likely to keep, if those do not lie in one small place.
    virtual std::optional<double> likely_share(List* /*arguments*/) const { return std::nullopt; }
};

// An operation whose State is made from the KeyFormat, or from nothing.
template <typename State>
class OperationWith final : public Operation {
  public:
    using RadiusOf = std::optional<Radius> (*)(List* arguments);

    explicit OperationWith(Traits traits, RadiusOf radius_of = nullptr)
        : Operation(traits), radius_of_(radius_of) {}
    OperationWith(Traits traits, const Operation& below) : Operation(traits, &below) {}

    CallState* make_state(const KeyFormat& format, Oid /*argument_type*/) const override {
        if constexpr (std::is_constructible_v<State, KeyFormat>) {
            return make_in<State>(CurrentMemoryContext, format);
        } else {
            return make_in<State>(CurrentMemoryContext);
        }
    }
    std::optional<Radius> likely_radius(List* arguments) const override {
        return radius_of_ != nullptr ? radius_of_(arguments) : std::nullopt;
    }

  private:
    RadiusOf radius_of_ = nullptr;
};

// What a function is when the operand is its first argument, and when it is its second. Either may
// be null.
using Operations = std::array<const Operation*, 2>;

inline bool has_any(const Operations& operations) {
    return operations[0] != nullptr || operations[1] != nullptr;
}

// Called while the library loads. `find` gives two nulls for a function that it does not know.
void register_operations(Operations (*find)(Oid function));

Operations operations_of(Oid function);

// The functions and operators on sfc_cell.
void register_cell_operations();

// The server's own operators on point and box.
void register_geometric_operations();

}  // namespace sfc::pg
