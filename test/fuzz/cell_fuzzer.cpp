// The input as the text of a cell, and its first eight bytes as a key.
#include <algorithm>

#include "core/cell/cell_text.h"
#include "core/cell/decode.h"
#include "core/cell/format/encode.h"
#include "core/cell/neighbors.h"
#include "core/support/byte_reader.h"
#include "fuzzer.h"

namespace sfc {
namespace {

void check_cell(Cell cell) {
    REQUIRE(Cell::is_key(cell.key()));
    REQUIRE(parse_cell(format_cell(cell)) == cell);
    REQUIRE(cell.contains(encode(decode(cell))));
    REQUIRE(cell.next().previous() == cell);
    for (const Cell neighbor : side_neighbors(cell)) {
        const auto back = side_neighbors(neighbor);
        REQUIRE(std::count(back.begin(), back.end(), cell) > 0);
    }
}

Cell read_key(std::string_view bytes) {
    ByteReader reader(bytes, "key");
    const Key high = reader.uint32();
    return Cell::from_key(static_cast<std::int64_t>(high << 32 | reader.uint32()));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    for (const auto read : {parse_cell, read_key}) {
        Cell cell{};
        if (accepts([&] { cell = read(as_text(data, size)); })) check_cell(cell);
    }
    return 0;
}

}  // namespace sfc
