// The one border between C++ exceptions and the server's errors.
//
// A server error is a longjmp that skips destructors, and an exception must not cross server
// frames. So code that may throw, or that holds objects with destructors, runs inside guarded()
// and does not call the server there; frames that call the server hold only trivially
// destructible objects; and C++ objects that outlive a call belong to a memory context.
#pragma once

#include <cstddef>
#include <iterator>
#include <new>
#include <string_view>
#include <type_traits>
#include <utility>

#include "core/support/span.h"
#include "pg/server/server.h"

namespace sfc::pg {

namespace detail {
void save_current_exception() noexcept;
[[noreturn]] void raise_saved_exception();
}  // namespace detail

// Returns work(). Whatever it throws is raised as a server error, with its SQLSTATE, once the
// C++ stack has unwound.
template <typename Work>
auto guarded(Work&& work) -> decltype(work()) {
    static_assert(
        std::is_void_v<decltype(work())> || std::is_trivially_destructible_v<decltype(work())>,
        "a server error would leak the result; return it through to_server()");
    try {
        return work();
    } catch (...) {
        detail::save_current_exception();
    }
    detail::raise_saved_exception();
}

// Makes the core's long loops answer to query cancellation.
void install_interrupt_hook();

// palloc() for use inside guarded(): it throws instead of raising an error.
void* allocate(std::size_t size);

// memcpy() that can be cancelled, for use inside guarded().
void copy_bytes(std::string_view bytes, char* target);

// Copy into the current memory context, inside guarded(). Text gets a terminating zero.
char* to_server_string(std::string_view text);

template <typename Container>
auto to_server(const Container& source) {
    using Item = typename Container::value_type;
    static_assert(std::is_trivially_copyable_v<Item>);
    auto* items = static_cast<Item*>(allocate(std::size(source) * sizeof(Item)));
    std::copy(std::begin(source), std::end(source), items);
    return Span<Item>{items, std::size(source)};
}

// Gives `array`, which is null at first, room for `count` items. Call it outside guarded().
template <typename T>
void resize(T*& array, std::size_t count, MemoryContext context) {
    const std::size_t size = count * sizeof(T);
    array = static_cast<T*>(array == nullptr ? MemoryContextAlloc(context, size)
                                             : repalloc(array, size));
}

// Constructs a T that is destroyed when `context` is reset or deleted, as it is on an abort.
// Call it outside guarded().
template <typename T, typename... Arguments>
T* make_in(MemoryContext context, Arguments&&... arguments) {
    static_assert(alignof(T) <= MAXIMUM_ALIGNOF);
    void* storage = MemoryContextAlloc(context, sizeof(T));
    auto* callback = static_cast<MemoryContextCallback*>(
        MemoryContextAlloc(context, sizeof(MemoryContextCallback)));
    T* object = guarded([&] { return new (storage) T(std::forward<Arguments>(arguments)...); });
    callback->func = [](void* doomed) { static_cast<T*>(doomed)->~T(); };
    callback->arg = object;
    MemoryContextRegisterResetCallback(context, callback);
    return object;
}

// The T that belongs to this call site, made on its first call.
template <typename T>
T& call_site_state(FunctionCallInfo fcinfo) {
    FmgrInfo* site = fcinfo->flinfo;
    if (site->fn_extra == nullptr) site->fn_extra = make_in<T>(site->fn_mcxt);
    return *static_cast<T*>(site->fn_extra);
}

}  // namespace sfc::pg
