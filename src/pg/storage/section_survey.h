// Finds out which sections of an index have rows, so that searches can pass over the others.
#pragma once

#include "core/search/key_layout.h"
#include "pg/storage/btree_reader.h"

namespace sfc::pg {

// Under one snapshot, a section that has no rows never gets any. Most tables have only points, and
// one look past those finds nothing. Any further look costs as much as searching a section does, so
// those are made only for a scan that runs again and again.
class SectionSurvey {
  public:
    explicit SectionSurvey(const KeyLayout& all);

    // Call it for each search. The result is valid until the next call.
    const KeyLayout& layout(BtreeReader& index) {
        if (!is_complete_) look(index);
        return passes_over_placeless_ ? placed_ : known_;
    }

    // Whether it has seen all sections, and found rows with the unbounded key of the plane.
    bool has_placeless_rows() const { return is_complete_ && placed_.others.items != nullptr; }

    // For the next searches, if it has_placeless_rows().
    void pass_over_placeless(bool passes) { passes_over_placeless_ = passes; }

    // For another group of the index.
    void forget();

  private:
    void look(BtreeReader& index);

    KeyLayout all_;
    KeyLayout known_;
    KeyLayout placed_{};  // the same, without the placeless rows
    Prefix* sections_;    // room for the others of both
    bool passes_over_placeless_ = false;
    int searches_ = 0;
    bool is_complete_;
};

}  // namespace sfc::pg
