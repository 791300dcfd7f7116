#include "orderings/grids/label.h"

#include "core/support/text.h"

namespace sfc::orderings {
namespace {

std::string_view face_name(const Notation& notation, int face) {
    const std::size_t length = notation.faces.find(' ');
    return notation.faces.substr(face * (length + 1), length);
}

// A leading zero may be left out. Returns -1 for no face.
int find_face(const Notation& notation, std::string_view text) {
    for (int face = 0; face < notation.face_count(); ++face) {
        const std::string_view name = face_name(notation, face);
        if (equal_ignoring_case(name, text)) return face;
        if (name.size() == 2 && name[0] == '0' && name.substr(1) == text) return face;
    }
    return -1;
}

std::string span_of(std::string_view digits) {
    return digits.front() + std::string(digits.size() == 2 ? " or " : " to ") + digits.back();
}

}  // namespace

int Notation::face_count() const {
    return static_cast<int>((faces.size() + 1) / (faces.find(' ') + 1));
}

std::string Notation::format(const Label& label) const {
    std::string text(face_name(*this, label.face));
    text += '.';
    for (int i = label.level - 1; i >= 0; --i) {
        text += digits[(label.path >> (i * digit_bits())) & (digits.size() - 1)];
    }
    if (!halves.empty()) text += halves[label.half];
    return text;
}

Error Notation::invalid(std::string_view text, const std::string& detail) const {
    return {Fault::kBadText, "invalid " + std::string(grid) + " label: " + quote(text), detail};
}

Label Notation::parse(std::string_view text) const {
    const std::string_view trimmed = trim(text);
    const std::size_t dot = trimmed.find('.');
    if (dot == std::string_view::npos) {
        throw invalid(text, R"(A label is a base face, "." and digits, as in )" +
                                quote(format({3, 3, 4, 0})) + ".");
    }
    Label label = {find_face(*this, trimmed.substr(0, dot)), 0, 0, 0};
    if (label.face < 0) {
        throw invalid(text, "The base face must be " + std::string(face_name(*this, 0)) + " to " +
                                std::string(face_name(*this, face_count() - 1)) + ".");
    }
    std::string_view rest = trimmed.substr(dot + 1);
    if (!halves.empty()) {
        const std::size_t half = rest.empty() ? std::string_view::npos : halves.find(rest.back());
        if (half == std::string_view::npos) {
            throw invalid(text, "The label must end in " + span_of(halves) +
                                    ", which picks one of two triangles.");
        }
        label.half = static_cast<int>(half);
        rest.remove_suffix(1);
    }
    for (const char character : rest) {
        const std::size_t digit = digits.find(character);
        if (digit == std::string_view::npos) {
            throw invalid(text, "Character " + std::to_string(label.level + 1) +
                                    R"( after the "." must be )" + span_of(digits) + ".");
        }
        if (++label.level > max_level) {
            throw invalid(text, "It has too many digits: the deepest level is " +
                                    std::to_string(max_level) + ".");
        }
        label.path = label.path << digit_bits() | digit;
    }
    return label;
}

}  // namespace sfc::orderings
