// How the code outside the server reports bad input.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace sfc {

// The cause of an Error. The server binding gives each its SQLSTATE.
enum class Fault {
    kOutOfRange,    // a number outside its domain
    kInvalidValue,  // a well-formed value that makes no sense here
    kBadText,       // text that does not parse
    kBadBinary,     // bytes that do not parse
    kTooLarge,      // past a documented limit
};

// Messages follow the server's style: the message is short, lower-case and names the value;
// the detail and the hint are whole sentences.
class Error : public std::runtime_error {
  public:
    Error(Fault fault, const std::string& message, std::string detail = {}, std::string hint = {})
        : std::runtime_error(message),
          fault_(fault),
          detail_(std::move(detail)),
          hint_(std::move(hint)) {}

    Fault fault() const { return fault_; }
    const std::string& detail() const { return detail_; }
    const std::string& hint() const { return hint_; }

  private:
    Fault fault_;
    std::string detail_;
    std::string hint_;
};

}  // namespace sfc
