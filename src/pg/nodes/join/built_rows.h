// The rows that a join holds in memory, and the tree of their boxes.
#pragma once

#include <vector>

#include "core/join/box_tree.h"
#include "pg/nodes/join/input.h"

namespace sfc::pg {

// Its values, their nulls and their bytes follow it in memory.
struct BuiltRow {
    PairJudge::Note note;
    bool is_matched;
};

class BuiltRows {
  public:
    // Its memory is a child of the current context. Call it outside guarded(), and likewise the
    // rest.
    static BuiltRows* make(const JoinInput& input, PairJudge& judge);
    BuiltRows(const JoinInput& input, PairJudge& judge, MemoryContext context)
        : input_(input), judge_(judge), context_(context), column_count_(input.columns()->natts) {}

    // In bytes. The limit is that of the server's hash join.
    static std::size_t memory_limit();
    static double bytes_for(int columns, double width);
    std::size_t bytes_for(RowView row) const;
    std::size_t memory_used() const { return bytes_; }
    std::size_t most_memory_used() const { return std::max(bytes_, most_bytes_); }

    // In this order: clear(), add() for each row, pack(), and then the tree may be searched. A row
    // that can have no partner is dropped, unless it `is_needed_alone`.
    void clear();
    void add(RowView row, bool is_needed_alone);
    void pack();

    const BoxTree& tree() const { return tree_; }

    // Those that the tree knows, by their places, and then the others.
    std::size_t size() const { return rows_.size() + lone_rows_.size(); }
    std::size_t size_of_tree() const { return rows_.size(); }
    BuiltRow& operator[](std::size_t i) const {
        return *(i < rows_.size() ? rows_[i] : lone_rows_[i - rows_.size()]);
    }

    RowView view(const BuiltRow& row) const {
        const auto* values = reinterpret_cast<const Datum*>(&row + 1);
        return {values, reinterpret_cast<const bool*>(values + column_count_)};
    }

  private:
    std::size_t size_of_copy(RowView row) const;
    BuiltRow* copy(RowView row, std::size_t size);

    const JoinInput& input_;
    PairJudge& judge_;
    MemoryContext context_;
    int column_count_;
    std::vector<BuiltRow*> rows_;
    std::vector<BuiltRow*> lone_rows_;
    std::vector<FloatBox> boxes_;  // until they are packed
    BoxTree tree_;
    std::size_t bytes_ = 0;
    std::size_t most_bytes_ = 0;
};

}  // namespace sfc::pg
