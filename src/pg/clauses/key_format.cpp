#include "pg/clauses/key_format.h"

#include <array>

#include "pg/server/catalog.h"

namespace sfc::pg {
namespace {

// A packed format has the SRID, then the function's place, and then the level.
constexpr int kFunctionBits = 4;
constexpr int kLevelBits = 6;

// The first place stands for no function.
std::array<KeyFunction, 1 << kFunctionBits> functions;
std::size_t function_count = 1;

}  // namespace

void register_key_function(const KeyFunction& function) {
    if (function_count == functions.size()) elog(ERROR, "too many key functions in sfcindex");
    functions[function_count++] = function;
}

const KeyFunction* find_key_function(const FuncExpr* call) {
    const std::string_view symbol = own_symbol(call->funcid);
    const auto has_version = [call](KeyVersion version) {
        const int32 given = list_length(call->args) > 1
                                ? DatumGetInt32(lsecond_node(Const, call->args)->constvalue)
                                : 1;
        return given == static_cast<int32>(version);
    };
    for (std::size_t i = 1; i < function_count; ++i) {
        const KeyFunction& known = functions[i];
        if (known.symbol == symbol && (known.key_of == nullptr || has_version(known.version)))
            return &known;
    }
    return nullptr;
}

int KeyFormat::pack() const {
    const auto place = static_cast<int>(function != nullptr ? function - functions.data() : 0);
    return (srid << kFunctionBits | place) << kLevelBits | (level.value_or(-1) + 1);
}

KeyFormat KeyFormat::unpack(int number) {
    const int level = (number & ((1 << kLevelBits) - 1)) - 1;
    const int place = number >> kLevelBits & ((1 << kFunctionBits) - 1);
    return {place > 0 ? &functions[place] : nullptr, level < 0 ? std::nullopt : KeyLevel(level),
            number >> (kFunctionBits + kLevelBits)};
}

}  // namespace sfc::pg
