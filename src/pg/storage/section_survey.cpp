#include "pg/storage/section_survey.h"

#include "core/key/format/sections.h"

namespace sfc::pg {
namespace {

constexpr int kSearchesBeforeFullSurvey = 3;

}  // namespace

SectionSurvey::SectionSurvey(const KeyLayout& all)
    : all_(all),
      known_(all),
      sections_(static_cast<Prefix*>(palloc(2 * all.others.size * sizeof(Prefix)))),
      is_complete_(all.others.size == 0) {}

void SectionSurvey::forget() {
    known_ = all_;
    placed_ = {};
    passes_over_placeless_ = false;
    searches_ = 0;
    is_complete_ = all_.others.size == 0;
}

void SectionSurvey::look(BtreeReader& index) {
    const bool is_full = searches_ == kSearchesBeforeFullSurvey;
    if (searches_++ > 0 && !is_full) return;

    std::size_t count = 0;
    Key next = kNullKey;
    for (const Prefix section : known_.others) {
        const KeyRange keys = section.range();
        if (next < keys.first && (is_full || count == 0)) next = index.first_key_from(keys.first);
        if (next <= keys.last) sections_[count++] = section;
    }
    known_.others = {sections_, count};
    is_complete_ = is_full || count == 0;
    if (!is_full) return;
    known_.is_main_empty = index.first_key_from(kAllKeys.first) > all_.main_keys().last;

    Prefix* placed = sections_ + count;
    const auto placed_count = static_cast<std::size_t>(
        std::remove_copy(sections_, placed, placed, Prefix(kPlane.unbounded_key())) - placed);
    if (placed_count == count) return;
    placed_ = known_;
    placed_.others = {placed, placed_count};
}

}  // namespace sfc::pg
