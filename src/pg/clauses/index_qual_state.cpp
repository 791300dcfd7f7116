#include "pg/clauses/index_qual_state.h"

#include "core/search/union.h"
#include "core/space/derived_space.h"
#include "pg/clauses/arguments.h"

extern "C" {
#include "nodes/nodeFuncs.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
}

namespace sfc::pg {
namespace {

Oid first_argument_type(const IndexQual& qual) { return exprType(nth<Node>(qual.arguments, 0)); }

// The keys, as the operand of the qual's call sees them.
KeyFormat format_for(const IndexQual& qual, KeyFormat format) {
    const Spelling* spelling = qual.spelling;
    if (spelling == nullptr) return format;
    format.srid = spelling->srid;
    format.respelled =
        spelling->derivation.is_identity() && !spelling->is_planar
            ? &format.space()
            : make_in<DerivedSpace>(CurrentMemoryContext, format.space(), spelling->derivation);
    return format;
}

class OneCall : public IndexQualState {
  public:
    OneCall(const IndexQual& qual, const KeyFormat& format, PlanState* node)
        : arguments_(qual.arguments, node),
          call_(qual.operation->make_state(format_for(qual, format),
                                           getBaseType(first_argument_type(qual)))) {}

    const Condition& bind_condition(ExprContext* context) override {
        return evaluate(context) ? call_->bind_condition(arguments_.values()) : nothing();
    }
    const Metric& bind_metric(ExprContext* context) override {
        return evaluate(context) ? call_->bind_metric(arguments_.values()) : NullMetric::instance();
    }
    Verdict judge_row(const SourceRow& row, Verdict by_key) override {
        return has_null_ ? Verdict::kNo : call_->judge_row(row, by_key);
    }

    Distance least_distance(const SourceRow& row) override {
        return has_null_ ? Distance(0) : call_->least_distance(row);
    }

    bool fails_at_nan() const override { return has_null_ || call_->fails_at_nan(); }

  protected:
    bool evaluate(ExprContext* context) {
        arguments_.evaluate(context);
        has_null_ = arguments_.has_null();
        return !has_null_;
    }

    Arguments arguments_;
    CallState* call_;
    bool has_null_ = false;
};

// A call whose limit, or whose result, is in other units than the operation's.
class ScaledCall : public OneCall {
  public:
    ScaledCall(const IndexQual& qual, const KeyFormat& format, PlanState* node)
        : OneCall(qual, format, node),
          qual_(qual),
          scale_(qual.spelling->scale),
          metric_(make_in<std::optional<ScaledMetric>>(CurrentMemoryContext)) {}

    const Condition& bind_condition(ExprContext* context) override {
        if (!evaluate(context)) return nothing();
        const int count = list_length(qual_.arguments);
        auto* values = static_cast<Datum*>(palloc(count * sizeof(Datum)));
        std::copy_n(arguments_.values(), count, values);
        if (const std::optional<int> at = qual_.operation->distance_at(count); at && has_limit()) {
            const double limit = DatumGetFloat8(values[*at]);
            values[*at] =
                Float8GetDatum(qual_.kind == IndexQual::Kind::kUnless ? scale_.least_before(limit)
                                                                      : scale_.most_before(limit));
        }
        return call_->bind_condition(values);
    }
    const Metric& bind_metric(ExprContext* context) override {
        return metric_->emplace(OneCall::bind_metric(context), scale_);
    }
    Distance least_distance(const SourceRow& row) override {
        return scale_.least_of(OneCall::least_distance(row));
    }

    // A wrapper may make anything of NaN.
    bool fails_at_nan() const override { return has_null_; }

  private:
    // The distance of a call such as ST_DWithin is no limit on a measure, and is never scaled.
    bool has_limit() const { return qual_.id.is_below || qual_.operation->traits.is_respelled; }

    const IndexQual& qual_;
    Scale scale_;
    std::optional<ScaledMetric>* metric_;
};

class UnlessCall final : public ScaledCall {
  public:
    UnlessCall(const IndexQual& qual, const KeyFormat& format, PlanState* node)
        : ScaledCall(qual, format, node),
          trusted_(qual.spelling->trusts_shapes ? kAllKeys : format.layout().main_keys()),
          unless_(make_in<std::optional<Unless>>(CurrentMemoryContext)) {}

    const Condition& bind_condition(ExprContext* context) override {
        const Condition& negated = ScaledCall::bind_condition(context);
        return has_null_ ? nothing() : unless_->emplace(negated, trusted_);
    }

  private:
    KeyRange trusted_;
    std::optional<Unless>* unless_;
};

class OnlyCandidates final : public IndexQualState {
  public:
    OnlyCandidates(const IndexQual& qual, const KeyFormat& format, PlanState* node)
        : part_(make(*nth<IndexQual>(qual.parts, 0), format, node)),
          candidates_(make_in<std::optional<Candidates>>(CurrentMemoryContext)) {}

    const Condition& bind_condition(ExprContext* context) override {
        return candidates_->emplace(part_->bind_condition(context));
    }
    Verdict judge_row(const SourceRow& /*row*/, Verdict /*by_key*/) override {
        return Verdict::kYes;
    }

  private:
    IndexQualState* part_;
    std::optional<Candidates>* candidates_;
};

// A condition that takes no arguments, and leaves the last word to the user's clause.
class Fixed final : public IndexQualState {
  public:
    explicit Fixed(const Condition& condition) : condition_(condition) {}

    const Condition& bind_condition(ExprContext* /*context*/) override { return condition_; }
    Verdict judge_row(const SourceRow& /*row*/, Verdict /*by_key*/) override {
        return Verdict::kMaybe;
    }

  private:
    const Condition& condition_;
};

// An empty value has a null cell too.
const Condition& null_keys() {
    static const OrKey condition(nothing(), kNullKey);
    return condition;
}

const Condition& every_key() { return ConstantCondition::of(Verdict::kYes); }

List* make_parts(const IndexQual& qual, const KeyFormat& format, PlanState* node) {
    List* parts = NIL;
    for (const IndexQual* part : Each<IndexQual>(qual.parts))
        parts = lappend(parts, IndexQualState::make(*part, format, node));
    return parts;
}

class AllOf final : public IndexQualState {
  public:
    AllOf(const IndexQual& qual, const KeyFormat& format, PlanState* node)
        : parts_(make_parts(qual, format, node)),
          all_(make_in<Intersection>(CurrentMemoryContext)) {}

    const Condition& bind_condition(ExprContext* context) override {
        all_->clear();
        for (IndexQualState* part : Each<IndexQualState>(parts_)) {
            const Condition& condition = part->bind_condition(context);
            guarded([&] { all_->add(condition); });
        }
        return *all_;
    }

    // The key's yes to the whole is a yes to each part.
    Verdict judge_row(const SourceRow& row, Verdict by_key) override {
        Verdict whole = Verdict::kYes;
        for (IndexQualState* part : Each<IndexQualState>(parts_)) {
            whole = std::min(whole, part->judge_row(row, by_key));
            if (whole == Verdict::kNo) break;
        }
        return whole;
    }

    bool fails_at_nan() const override {
        for (const IndexQualState* part : Each<IndexQualState>(parts_)) {
            if (part->fails_at_nan()) return true;
        }
        return false;
    }

  private:
    List* parts_;
    Intersection* all_;
};

// The verdict of an "or", whose parts are a List of State. The key's verdict on the whole does not
// tell which part it came from, so the row's key is computed anew.
template <typename State>
Verdict judge_row_by_any(const Union& any, List* parts, const KeyFormat& format,
                         const SourceRow& row) {
    const Key key = format.key_of(row.value);
    Verdict whole = Verdict::kNo;
    for (const Union::Part& part : *guarded([&] { return &any.parts_near(key); })) {
        const Verdict by_key = guarded([&] { return part.condition->judge_key(key); });
        if (by_key == Verdict::kNo) continue;
        // A part that the key is sure of hides the others, so its no cannot be the last word.
        if (by_key == Verdict::kYes) whole = std::max(whole, Verdict::kMaybe);
        whole = std::max(whole, nth<State>(parts, part.number)->judge_row(row, by_key));
        if (whole == Verdict::kYes) break;
    }
    return whole;
}

class AnyOf final : public IndexQualState {
  public:
    AnyOf(const IndexQual& qual, const KeyFormat& format, PlanState* node)
        : format_(format),
          parts_(make_parts(qual, format, node)),
          any_(make_in<Union>(CurrentMemoryContext, format.layout())) {}

    const Condition& bind_condition(ExprContext* context) override {
        any_->clear();
        for (IndexQualState* part : Each<IndexQualState>(parts_)) {
            CHECK_FOR_INTERRUPTS();
            const Condition& condition = part->bind_condition(context);
            guarded([&] { any_->add(condition); });
        }
        return *any_;
    }

    Verdict judge_row(const SourceRow& row, Verdict /*by_key*/) override {
        return judge_row_by_any<IndexQualState>(*any_, parts_, format_, row);
    }

  private:
    KeyFormat format_;
    List* parts_;
    Union* any_;
};

class AnyElement final : public IndexQualState {
  public:
    AnyElement(const IndexQual& qual, const KeyFormat& format, PlanState* node)
        : operation_(qual.operation),
          format_(format_for(qual, format)),
          element_type_(getBaseType(get_base_element_type(first_argument_type(qual)))),
          array_(qual.arguments, node),
          context_(CurrentMemoryContext),
          any_(make_in<Union>(context_, format.layout())) {}

    const Condition& bind_condition(ExprContext* context) override {
        any_->clear();
        array_.evaluate(context);
        if (array_.has_null()) return nothing();
        int count = 0;
        Datum element = 0;
        bool is_null = false;
        ArrayType* array = DatumGetArrayTypeP(array_.values()[0]);
        for (ArrayIterator each = array_create_iterator(array, 0, nullptr);
             array_iterate(each, &element, &is_null);) {
            CHECK_FOR_INTERRUPTS();
            if (is_null) continue;
            const Condition& condition = call(count++).bind_condition(&element);
            guarded([&] { any_->add(condition); });
        }
        return *any_;
    }

    Verdict judge_row(const SourceRow& row, Verdict /*by_key*/) override {
        return judge_row_by_any<CallState>(*any_, calls_, format_, row);
    }

  private:
    CallState& call(int number) {
        if (number == list_length(calls_)) {
            MemoryContext caller = MemoryContextSwitchTo(context_);
            calls_ = lappend(calls_, operation_->make_state(format_, element_type_));
            MemoryContextSwitchTo(caller);
        }
        return *nth<CallState>(calls_, number);
    }

    const Operation* operation_;
    KeyFormat format_;
    Oid element_type_;
    Arguments array_;
    MemoryContext context_;
    Union* any_;
    List* calls_ = NIL;  // as many as the longest array has needed
};

}  // namespace

IndexQualState* IndexQualState::make(const IndexQual& qual, const KeyFormat& format,
                                     PlanState* node) {
    check_stack_depth();
    CHECK_FOR_INTERRUPTS();
    switch (qual.kind) {
        case IndexQual::Kind::kCall:
            if (qual.is_respelled) return palloc_new<ScaledCall>(qual, format, node);
            return palloc_new<OneCall>(qual, format, node);
        case IndexQual::Kind::kAny:
            return palloc_new<AnyElement>(qual, format, node);
        case IndexQual::Kind::kUnless:
            return palloc_new<UnlessCall>(qual, format, node);
        case IndexQual::Kind::kAnd:
            return palloc_new<AllOf>(qual, format, node);
        case IndexQual::Kind::kOr:
            return palloc_new<AnyOf>(qual, format, node);
        case IndexQual::Kind::kCandidates:
            return palloc_new<OnlyCandidates>(qual, format, node);
        case IndexQual::Kind::kIsNull:
            return palloc_new<Fixed>(null_keys());
        case IndexQual::Kind::kIsNotNull:
            return palloc_new<Fixed>(format.space().takes_any_value() ? every_key() : unbounded());
        case IndexQual::Kind::kRecheck:
            break;
    }
    return palloc_new<Fixed>(unbounded());
}

const Condition* bind_constants(const IndexQual& qual, const KeyFormat& format) {
    if (!qual.is_constant) return nullptr;
    return &IndexQualState::make(qual, format, nullptr)->bind_condition(nullptr);
}

}  // namespace sfc::pg
