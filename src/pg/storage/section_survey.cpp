#include "pg/storage/section_survey.h"

namespace sfc::pg {
namespace {

constexpr int kSearchesBeforeFullSurvey = 3;

}  // namespace

SectionSurvey::SectionSurvey(const KeyLayout& all)
    : all_(all),
      known_(all),
      sections_(static_cast<Prefix*>(palloc(all.others.size * sizeof(Prefix)))),
      is_complete_(all.others.size == 0) {}

void SectionSurvey::forget() {
    known_ = all_;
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
    if (is_full)
        known_.is_main_empty = index.first_key_from(kAllKeys.first) > all_.main_keys().last;
}

}  // namespace sfc::pg
