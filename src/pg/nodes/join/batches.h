// The built rows of a join that do not fit in memory, and the probes that wait for them.
#pragma once

#include "pg/nodes/join/built_rows.h"
#include "pg/nodes/join/row_sort.h"

extern "C" {
#include "storage/buffile.h"
}

namespace sfc::pg {

// The built rows are sorted along the curve and cut into batches, so that each batch covers one
// part of the map. A probe that is done with one batch waits in the file of the next that it may
// meet, and takes along whether it has had a partner. Most meet just one. If all rows lie in one
// spot, every probe visits every batch, and memory is still bounded.
class Batches {
  public:
    // Call it outside guarded(), and likewise the rest.
    static Batches* make(const JoinInput& probes, const JoinInput& built, PairJudge& judge,
                         EState* estate);

    Batches(const JoinInput& built, PairJudge& judge, RowSort& sort, TupleTableSlot* probe_in,
            TupleTableSlot* probe_out)
        : built_(built), judge_(judge), sort_(sort), probe_in_(probe_in), probe_out_(probe_out) {}

    // In this order: begin(), add() for each built row, cut(), and then load_next() for each batch.
    // They must run in the memory of the query.
    void begin() { sort_.begin(0); }
    void add(RowView row, bool is_needed_alone);
    void cut(const BuiltRows& rows);

    // False after the last. Unless `wants_all`, it passes over later batches that no probe waits
    // for.
    bool load_next(BuiltRows& rows, bool wants_all);

    std::size_t count() const { return batches_.size(); }
    bool is_past_first() const { return loaded_ > 1; }

    // False, and it does nothing, if no later batch has a row in the box.
    bool defer(RowView probe, const FloatBox& box, bool is_matched);

    struct Deferred {
        RowView row;  // it lasts until the next call
        bool is_matched;
    };

    // The next probe that has waited for the batch that was loaded last.
    std::optional<Deferred> next_probe();

    // Frees the files, after which it may be used again.
    void close();

  private:
    struct Batch {
        int file_number;  // where its rows start in `rows_file_`
        off_t offset;
        std::size_t row_count = 0;
        BufFile* probes = nullptr;
    };

    std::optional<FloatBox> box_of(RowView row);

    const JoinInput& built_;
    PairJudge& judge_;
    RowSort& sort_;
    TupleTableSlot* probe_in_;
    TupleTableSlot* probe_out_;
    BufFile* rows_file_ = nullptr;
    std::vector<Batch> batches_;
    std::size_t loaded_ = 0;  // the number of the batch in memory, plus one

    // Each batch has some boxes round its rows.
    BoxTree areas_;
    std::vector<std::size_t> batch_of_area_;
    BoxTree::Search search_;
};

}  // namespace sfc::pg
