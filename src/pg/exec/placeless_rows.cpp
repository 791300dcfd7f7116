#include "pg/exec/placeless_rows.h"

namespace sfc::pg {
namespace {

// The source is an expression of the index, so it is safe to compute ahead of any policy.
bool are_all_at_nan(const RowPipeline& pipeline, const KeyFormat& format) {
    const Key key = kPlane.unbounded_key();
    BtreeReader& pages = pipeline.index.pages();
    LeafPage& page = pages.scratch_page();
    for (pages.read({key, {key, key}}, page);; pages.read_rest(page, page)) {
        for (const RowRef row : Span<RowRef>{page.rows, page.count}) {
            if (!pipeline.fetcher.fetch_from_heap(row)) continue;
            ResetExprContext(pipeline.filter.context());
            const std::optional<SourceRow> source = pipeline.filter.source();
            if (!source || !format.function->is_at_nan(source->value)) return false;
        }
        if (!page.unfinished) return true;
    }
}

}  // namespace

void PlacelessRows::pass_over_if_hopeless(const RowPipeline& pipeline, const KeyFormat& format,
                                          const IndexQualState& qual) {
    SectionSurvey& sections = pipeline.index.sections();
    if (!sections.has_placeless_rows() || pipeline.index.key_column() > 0 ||
        format.function->is_at_nan == nullptr) {
        return;
    }
    const bool is_hopeless = qual.fails_at_nan();
    if (is_hopeless && !are_all_at_nan_) are_all_at_nan_ = are_all_at_nan(pipeline, format);
    sections.pass_over_placeless(is_hopeless && are_all_at_nan_ == true);
}

}  // namespace sfc::pg
