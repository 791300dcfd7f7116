// A test of the row against one shape, as an operation.
#pragma once

#include "postgis/clauses/call_state.h"

namespace sfc::postgis {

class ShapeOperation final : public pg::Operation {
  public:
    ShapeOperation(const CallForm& form, const Operation* below, bool is_respelled = false);

    pg::CallState* make_state(const pg::KeyFormat& format, Oid argument_type) const override;
    pg::PairJudge* make_pair_judge(const pg::PairForm& form) const override;
    std::optional<int> distance_at(int /*count*/) const override { return form_.distance_at; }

    bool accepts(Node* operand, Node* indexed, const pg::KeyFormat& format) const override;
    bool unwrap(Node* operand, const pg::IndexKey& key, pg::Spelling& spelling) const override;
    bool is_sure_of_shapes(const pg::IndexKey& key) const override;
    bool bounds_shapes(const pg::KeyFormat& format) const override {
        return form_.type == Type::kGeometry || format.space().is_on_globe();
    }
    std::optional<pg::Radius> likely_radius(List* arguments) const override;

  private:
    // Keys on the globe give no bound on a distance in a plane.
    bool orders_on_globe(const pg::KeyFormat& format) const {
        return traits.is_ordering && format.space().is_on_globe();
    }

    CallForm form_;
};

}  // namespace sfc::postgis
