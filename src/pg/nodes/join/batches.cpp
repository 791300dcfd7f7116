#include "pg/nodes/join/batches.h"

#include "core/cell/format/encode.h"
#include "core/key/format/plane_key.h"

extern "C" {
#include "commands/tablespace.h"
}

namespace sfc::pg {
namespace {

constexpr std::size_t kAreasPerBatch = 16;

// A row is its length, with a flag in the lowest bit, and then the rest of its MinimalTuple.
void write_row(BufFile* file, TupleTableSlot* slot, bool flag) {
    bool is_copy = false;
    MinimalTuple tuple = ExecFetchSlotMinimalTuple(slot, &is_copy);
    const uint32 length = std::exchange(tuple->t_len, tuple->t_len << 1 | uint32{flag});
    BufFileWrite(file, tuple, length);
    tuple->t_len = length;
    if (is_copy) pfree(tuple);
}

// The row's flag, or none at the end of the file.
std::optional<bool> read_row(BufFile* file, TupleTableSlot* slot) {
    uint32 head = 0;
    const std::size_t read = BufFileRead(file, &head, sizeof(head));
    if (read == 0) return std::nullopt;
    const uint32 length = head >> 1;
    ExecClearTuple(slot);
    auto* tuple = static_cast<MinimalTuple>(
        MemoryContextAlloc(slot->tts_mcxt, std::max<std::size_t>(length, sizeof(head))));
    tuple->t_len = length;
    if (read != sizeof(head) ||
        BufFileRead(file, &tuple->t_len + 1, length - read) != length - read)
        ereport(ERROR, (errcode(ERRCODE_DATA_CORRUPTED),
                        errmsg("a temporary file of SfcJoin ends within a row")));
    ExecStoreMinimalTuple(tuple, slot, true);
    return (head & 1) != 0;
}

void seek(BufFile* file, int file_number, off_t offset) {
    if (BufFileSeek(file, file_number, offset, SEEK_SET) != 0)
        ereport(ERROR, (errcode_for_file_access(),
                        errmsg("could not seek in a temporary file of SfcJoin")));
}

// A box that is everywhere would spoil the area of its neighbours, so those come together at the
// end.
int64 place_on_curve(const std::optional<FloatBox>& box, bool is_flat) {
    if (!box) return PG_INT64_MAX;
    const Vec3 center = box->center();
    if (box->low[0] == -FLT_MAX || (!is_flat && squared_length(center) == 0))
        return PG_INT64_MAX - 1;
    return static_cast<int64>(
        (is_flat ? plane_key(Vec2{center.x, center.y}) : leaf_at(center).key()) >> 1);
}

}  // namespace

Batches* Batches::make(const JoinInput& probes, const JoinInput& built, PairJudge& judge,
                       EState* estate) {
    return make_in<Batches>(estate->es_query_cxt, built, judge,
                            *RowSort::make(built.columns(), estate),
                            ExecInitExtraTupleSlot(estate, probes.columns(), &TTSOpsVirtual),
                            ExecInitExtraTupleSlot(estate, probes.columns(), &TTSOpsMinimalTuple));
}

std::optional<FloatBox> Batches::box_of(RowView row) {
    PairJudge::Note note;
    return built_.describe(row, judge_, note);
}

void Batches::add(RowView row, bool is_needed_alone) {
    const std::optional<FloatBox> box = box_of(row);
    if (box || is_needed_alone) sort_.add(row, place_on_curve(box, judge_.is_flat()));
}

void Batches::cut(const BuiltRows& rows) {
    sort_.sort();
    PrepareTempTablespaces();
    rows_file_ = BufFileCreateTemp(false);
    const std::size_t limit = BuiltRows::memory_limit();
    FloatBox* areas = nullptr;
    std::size_t batch_bytes = 0;
    std::size_t area_bytes = 0;
    while (TupleTableSlot* slot = sort_.next()) {
        CHECK_FOR_INTERRUPTS();
        ResetExprContext(built_.context());
        const RowView row = view_of(slot);
        const std::size_t bytes = rows.bytes_for(row);
        if (batches_.empty() || batch_bytes + bytes > limit) {
            Batch batch = {};
            BufFileTell(rows_file_, &batch.file_number, &batch.offset);
            guarded([&] { batches_.push_back(batch); });
            resize(areas, batches_.size() * (kAreasPerBatch + 1), CurrentMemoryContext);
            batch_bytes = 0;
            area_bytes = limit;
        }
        if (const std::optional<FloatBox> box = box_of(row)) {
            if (area_bytes > limit / kAreasPerBatch) {
                areas[batch_of_area_.size()] = *box;
                guarded([&] { batch_of_area_.push_back(batches_.size() - 1); });
                area_bytes = 0;
            }
            areas[batch_of_area_.size() - 1].join(*box);
        }
        area_bytes += bytes;
        batch_bytes += bytes;
        ++batches_.back().row_count;
        write_row(rows_file_, slot, false);
    }
    sort_.end();
    guarded([&] { areas_.pack({areas, areas + batch_of_area_.size()}, judge_.is_flat()); });
    if (areas != nullptr) pfree(areas);
}

bool Batches::load_next(BuiltRows& rows, bool wants_all) {
    rows.clear();
    if (loaded_ > 0 && batches_[loaded_ - 1].probes != nullptr)
        BufFileClose(std::exchange(batches_[loaded_ - 1].probes, nullptr));
    while (loaded_ > 0 && loaded_ < count() && !wants_all && batches_[loaded_].probes == nullptr)
        ++loaded_;
    const bool has_more = loaded_ < count();
    if (has_more) {
        const Batch& batch = batches_[loaded_++];
        seek(rows_file_, batch.file_number, batch.offset);
        for (std::size_t i = 0; i < batch.row_count && read_row(rows_file_, sort_.slot()); ++i) {
            CHECK_FOR_INTERRUPTS();
            ResetExprContext(built_.context());
            rows.add(view_of(sort_.slot()), true);
        }
        if (batch.probes != nullptr) seek(batch.probes, 0, 0);
    }
    rows.pack();
    return has_more;
}

bool Batches::defer(RowView probe, const FloatBox& box, bool is_matched) {
    std::size_t next = count();
    search_.start(areas_, box);
    while (const std::optional<std::uint32_t> area =
               next > loaded_ ? search_.next() : std::nullopt) {
        if (batch_of_area_[*area] >= loaded_) next = std::min(next, batch_of_area_[*area]);
    }
    if (next == count()) return false;
    if (batches_[next].probes == nullptr) batches_[next].probes = BufFileCreateTemp(false);
    write_row(batches_[next].probes,
              store_view(probe_in_, probe, probe_in_->tts_tupleDescriptor->natts), is_matched);
    return true;
}

std::optional<Batches::Deferred> Batches::next_probe() {
    BufFile* file = batches_[loaded_ - 1].probes;
    const std::optional<bool> is_matched =
        file != nullptr ? read_row(file, probe_out_) : std::nullopt;
    return is_matched ? std::optional(Deferred{view_of(probe_out_), *is_matched}) : std::nullopt;
}

void Batches::close() {
    sort_.end();
    if (rows_file_ != nullptr) BufFileClose(std::exchange(rows_file_, nullptr));
    for (Batch& batch : batches_) {
        if (batch.probes != nullptr) BufFileClose(std::exchange(batch.probes, nullptr));
    }
    batches_.clear();
    batch_of_area_.clear();
    loaded_ = 0;
}

}  // namespace sfc::pg
