#include "pg/server/border.h"

#include <array>
#include <cstring>
#include <exception>

#include "core/support/error.h"
#include "core/support/interrupt.h"

extern "C" {
#include "utils/memutils.h"
}

namespace sfc::pg {
namespace {

// Carries a server error, still on the server's error stack, out through C++ frames.
struct ServerErrorInFlight {};

// Static, so that saving an out-of-memory error needs no memory.
struct SavedError {
    int sqlstate;  // 0 for a ServerErrorInFlight
    std::array<char, 512> message;
    std::array<char, 512> detail;
    std::array<char, 512> hint;
} saved;

void save(int sqlstate, const char* message, const char* detail = "", const char* hint = "") {
    saved.sqlstate = sqlstate;
    strlcpy(saved.message.data(), message, saved.message.size());
    strlcpy(saved.detail.data(), detail, saved.detail.size());
    strlcpy(saved.hint.data(), hint, saved.hint.size());
}

int sqlstate_of(Fault fault) {
    switch (fault) {
        case Fault::kOutOfRange:
            return ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE;
        case Fault::kBadText:
            return ERRCODE_INVALID_TEXT_REPRESENTATION;
        case Fault::kBadBinary:
            return ERRCODE_INVALID_BINARY_REPRESENTATION;
        case Fault::kTooLarge:
            return ERRCODE_PROGRAM_LIMIT_EXCEEDED;
        case Fault::kInvalidValue:
            break;
    }
    return ERRCODE_INVALID_PARAMETER_VALUE;
}

bool interrupts_raised_an_error() {
    volatile bool raised = false;
    PG_TRY();
    { CHECK_FOR_INTERRUPTS(); }
    PG_CATCH();
    { raised = true; }
    PG_END_TRY();
    return raised;
}

}  // namespace

void detail::save_current_exception() noexcept {
    try {
        throw;
    } catch (const ServerErrorInFlight&) {
        save(0, "");
    } catch (const Error& error) {
        save(sqlstate_of(error.fault()), error.what(), error.detail().c_str(),
             error.hint().c_str());
    } catch (const std::bad_alloc&) {
        save(ERRCODE_OUT_OF_MEMORY, "out of memory");
    } catch (const std::exception& error) {
        save(ERRCODE_INTERNAL_ERROR, error.what());
    } catch (...) {
        save(ERRCODE_INTERNAL_ERROR, "unknown C++ exception in sfcindex");
    }
}

void detail::raise_saved_exception() {
    if (saved.sqlstate == 0) PG_RE_THROW();
    ereport(ERROR, (errcode(saved.sqlstate), errmsg_internal("%s", saved.message.data()),
                    saved.detail[0] != '\0' ? errdetail_internal("%s", saved.detail.data()) : 0,
                    saved.hint[0] != '\0' ? errhint("%s", saved.hint.data()) : 0));
    pg_unreachable();
}

void install_interrupt_hook() {
    interrupt_hook = [] {
        if (INTERRUPTS_PENDING_CONDITION() && interrupts_raised_an_error()) {
            throw ServerErrorInFlight();
        }
    };
}

void* allocate(std::size_t size) {
    void* memory = AllocSizeIsValid(size) ? palloc_extended(size, MCXT_ALLOC_NO_OOM) : nullptr;
    if (memory == nullptr) throw std::bad_alloc();
    return memory;
}

void copy_bytes(std::string_view bytes, char* target) {
    constexpr std::size_t kChunk = 1 << 20;
    for (std::size_t done = 0; done < bytes.size(); done += kChunk) {
        if (done > 0) check_interrupt();
        bytes.copy(target + done, kChunk, done);
    }
}

char* to_server_string(std::string_view text) {
    auto* copy = static_cast<char*>(allocate(text.size() + 1));
    copy_bytes(text, copy);
    copy[text.size()] = '\0';
    return copy;
}

}  // namespace sfc::pg
