#include "pg/nodes/join/built_rows.h"

#include "pg/server/compat.h"

extern "C" {
#include "utils/datum.h"
#include "utils/expandeddatum.h"
#include "utils/memutils.h"
}

namespace sfc::pg {
namespace {

// Besides its copy: the header of that, its pointer and its box.
constexpr std::size_t kBytesPerRow = 24 + sizeof(void*) + BoxTree::kBytesPerBox;

constexpr std::size_t size_before_bytes(std::size_t columns) {
    return sizeof(BuiltRow) + columns * sizeof(Datum) + MAXALIGN(columns);
}

bool is_expanded(Datum value, int length) {
    return length == -1 && VARATT_IS_EXTERNAL_EXPANDED(DatumGetPointer(value));
}

// Zero for a value that is all in its Datum.
std::size_t size_of_bytes(RowView row, TupleDesc columns, int i) {
    const FormData_pg_attribute* column = TupleDescAttr(columns, i);
    if (column->attbyval || row.nulls[i]) return 0;
    return is_expanded(row.values[i], column->attlen)
               ? EOH_get_flat_size(DatumGetEOHP(row.values[i]))
               : datumGetSize(row.values[i], false, column->attlen);
}

}  // namespace

BuiltRows* BuiltRows::make(const JoinInput& input, PairJudge& judge) {
    const std::size_t largest_block =
        std::clamp<std::size_t>(MAXALIGN(memory_limit() / 16), 8192, 1 << 20);
    MemoryContext context =
        GenerationContextCreate(CurrentMemoryContext, "SfcJoin rows", 0, 8192, largest_block);
    return make_in<BuiltRows>(CurrentMemoryContext, input, judge, context);
}

// Nor may a row's place take more than 32 bits.
std::size_t BuiltRows::memory_limit() {
    return std::min(get_hash_memory_limit(), kBytesPerRow << 31);
}

double BuiltRows::bytes_for(int columns, double width) {
    return static_cast<double>(kBytesPerRow + size_before_bytes(columns)) + width;
}

std::size_t BuiltRows::bytes_for(RowView row) const { return kBytesPerRow + size_of_copy(row); }

std::size_t BuiltRows::size_of_copy(RowView row) const {
    std::size_t size = size_before_bytes(column_count_);
    for (int i = 0; i < column_count_; ++i)
        size += MAXALIGN(size_of_bytes(row, input_.columns(), i));
    return size;
}

BuiltRow* BuiltRows::copy(RowView row, std::size_t size) {
    char* start = static_cast<char*>(MemoryContextAllocHuge(context_, size));
    auto* built = new (start) BuiltRow{};
    auto* values = reinterpret_cast<Datum*>(built + 1);
    std::copy_n(row.nulls, column_count_, reinterpret_cast<bool*>(values + column_count_));
    char* next = start + size_before_bytes(column_count_);
    for (int i = 0; i < column_count_; ++i) {
        const std::size_t bytes = size_of_bytes(row, input_.columns(), i);
        values[i] = bytes == 0 ? row.values[i] : PointerGetDatum(next);
        if (bytes == 0) continue;
        if (is_expanded(row.values[i], TupleDescAttr(input_.columns(), i)->attlen)) {
            EOH_flatten_into(DatumGetEOHP(row.values[i]), next, bytes);
        } else {
            std::memcpy(next, DatumGetPointer(row.values[i]), bytes);
        }
        next += MAXALIGN(bytes);
    }
    return built;
}

void BuiltRows::clear() {
    judge_.forget_notes();
    rows_ = {};
    lone_rows_ = {};
    boxes_ = {};
    tree_.clear();
    MemoryContextReset(context_);
    most_bytes_ = most_memory_used();
    bytes_ = 0;
}

void BuiltRows::add(RowView row, bool is_needed_alone) {
    if (!is_needed_alone && !input_.call_values(row)) return;
    const std::size_t size = size_of_copy(row);
    BuiltRow* built = copy(row, size);
    const std::optional<FloatBox> box = input_.describe(view(*built), judge_, built->note);
    if (!box && !is_needed_alone) return pfree(built);
    bytes_ += kBytesPerRow + size;
    guarded([&] {
        if (box) boxes_.push_back(*box);
        (box ? rows_ : lone_rows_).push_back(built);
    });
}

void BuiltRows::pack() {
    guarded([&] { tree_.pack(std::exchange(boxes_, {}), judge_.is_flat()); });
}

}  // namespace sfc::pg
