// Computes stored values with no server, so that it can run on an emulated processor. It reads the
// questions of questions.sql, one to a line, and prints each with a tab and its answer.
#include <cstdlib>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>

#include "core/cell/cell_text.h"
#include "core/cell/format/encode.h"
#include "core/key/bucket.h"
#include "core/key/format/plane_key.h"
#include "core/key/key_text.h"
#include "core/region/region_spec.h"
#include "postgis/format/stored_keys.h"

namespace sfc {
namespace {

std::string word(std::istream& in) {
    std::string text;
    if (!(in >> text)) throw std::invalid_argument("the question is cut short");
    return text;
}

// A stream itself reads neither NaN nor Infinity.
double number(std::istream& in) { return std::strtod(word(in).c_str(), nullptr); }

Vec2 point(std::istream& in) { return {number(in), number(in)}; }

std::string from_hex(const std::string& hex) {
    std::string bytes;
    for (std::size_t i = 0; i < hex.size(); i += 2)
        bytes += static_cast<char>(std::stoi(hex.substr(i, 2), nullptr, 16));
    return bytes;
}

std::string to_hex(const std::string& bytes) {
    constexpr std::string_view kDigits = "0123456789abcdef";
    std::string hex;
    for (const unsigned char byte : bytes) hex += {kDigits[byte >> 4], kDigits[byte & 15]};
    return hex;
}

std::string answer(const std::string& question) {
    std::istringstream in(question);
    const std::string kind = word(in);
    if (kind == "encode") {
        const Cell leaf = encode(as_lon_lat(point(in)));
        return format_cell(leaf.ancestor(std::stoi(word(in))));
    }
    if (kind == "cell") return std::to_string(parse_cell(word(in)).key());
    if (kind == "point") return format_key(plane_key(point(in)));
    if (kind == "box") {
        const Vec2 high = point(in);
        return format_key(plane_key(Rect{point(in), high}));
    }
    if (kind == "geometry" || kind == "geography") {
        const auto version = static_cast<KeyVersion>(std::stoi(word(in)));
        const std::string bytes = from_hex(word(in));
        const auto key_of = kind == "geometry" ? postgis::geometry_key : postgis::geography_key;
        return format_key(key_of(postgis::StoredHeader::of(bytes), bytes, version));
    }
    if (kind == "bucket") {
        const Key key = parse_key(word(in));
        return format_key(bucket_of(key, number(in)));
    }
    if (kind == "region_text")
        return to_hex(serialize_region(parse_region(question.substr(kind.size()))));
    if (kind == "region_binary") return format_region(deserialize_region(from_hex(word(in))));
    throw std::invalid_argument("unknown kind of question: " + kind);
}

}  // namespace
}  // namespace sfc

int main() {
    for (std::string question; std::getline(std::cin, question);) {
        try {
            std::cout << question << '\t' << sfc::answer(question) << '\n';
        } catch (const std::exception& error) {
            std::cout << "error: " << error.what() << '\n';
        }
    }
}
