// The text form of a region.
#include <algorithm>
#include <charconv>

#include "core/region/region_spec.h"
#include "core/support/error.h"
#include "core/support/interrupt.h"
#include "core/support/text.h"

namespace sfc {
namespace {

// Growing a long ring or text would copy it with no chance to cancel, so room is made for the
// worst case; what is never touched costs nothing. In bytes, with punctuation.
constexpr std::size_t kLongText = 1 << 20;
constexpr std::size_t kShortestVertex = 4;
constexpr std::size_t kLongestVertex = 52;

std::string format_pair(LonLat p) { return format_number(p.lon) + ' ' + format_number(p.lat); }

class Parser {
  public:
    explicit Parser(std::string_view text) : text_(text), rest_(text) {}

    RegionSpec region() {
        RegionSpec spec = shape();
        if (!skip_space(rest_).empty()) fail("the end");
        return spec;
    }

  private:
    RegionSpec shape() {
        if (take("circle")) {
            expect("(");
            const LonLat center = position();
            expect(",");
            const double metres = number();
            expect(")");
            return CircleSpec{center, metres};
        }
        if (take("box")) {
            expect("(");
            const LonLat south_west = position();
            expect(",");
            const LonLat north_east = position();
            expect(")");
            return BoxSpec{south_west, north_east};
        }
        const bool is_planar = take("planar");
        if (!take("polygon"))
            fail(is_planar ? "POLYGON" : "CIRCLE, BOX, POLYGON or PLANAR POLYGON");
        PolygonSpec polygon = {{},
                               is_planar ? EdgeKind::kStraightInLonLat : EdgeKind::kGreatCircle};
        expect("(");
        do {
            polygon.rings.push_back(ring());
        } while (take(","));
        expect(")");
        return polygon;
    }

    Ring ring() {
        Ring ring;
        expect("(");
        if (const std::size_t length = std::min(rest_.find(')'), rest_.size());
            length > kLongText) {
            ring.reserve(std::min(length / kShortestVertex + 1, kMaxVertices));
        }
        do {
            check_interrupt(vertex_count_);
            check_vertex_count(++vertex_count_);
            ring.push_back(position());
        } while (take(","));
        expect(")");
        return ring;
    }

    LonLat position() {
        const double lon = number();
        if (skip_space(rest_).size() == rest_.size()) fail("a space and a latitude");
        return {lon, number()};
    }

    double number() {
        rest_ = skip_space(rest_);
        const bool has_plus = rest_.size() > 1 && rest_[0] == '+' && rest_[1] != '-';
        double value = 0;
        const auto [end, error] =
            std::from_chars(rest_.data() + (has_plus ? 1 : 0), rest_.data() + rest_.size(), value);
        if (error != std::errc()) fail("a number that fits double precision");
        rest_.remove_prefix(end - rest_.data());
        return value;
    }

    bool take(std::string_view token) {
        rest_ = skip_space(rest_);
        if (!equal_ignoring_case(rest_.substr(0, token.size()), token)) return false;
        rest_.remove_prefix(token.size());
        return true;
    }

    void expect(std::string_view token) {
        if (!take(token)) fail(quote(token));
    }

    [[noreturn]] void fail(const std::string& expected) const {
        const std::string_view rest = skip_space(rest_);
        const std::string found = rest.empty() ? "the end" : quote(rest);
        throw Error(Fault::kBadText, "invalid input syntax for type sfc_region: " + quote(text_),
                    "Expected " + expected + ", but found " + found + ".",
                    hint_at_odd_bytes(rest.substr(0, rest.find_first_of(" ,()"))));
    }

    std::string_view text_;
    std::string_view rest_;
    std::size_t vertex_count_ = 0;
};

}  // namespace

std::string format_region(const RegionSpec& spec) {
    if (const auto* circle = std::get_if<CircleSpec>(&spec)) {
        return "CIRCLE(" + format_pair(circle->center) + ',' + format_number(circle->metres) + ')';
    }
    if (const auto* box = std::get_if<BoxSpec>(&spec)) {
        return "BOX(" + format_pair(box->south_west) + ',' + format_pair(box->north_east) + ')';
    }
    const auto& polygon = std::get<PolygonSpec>(spec);
    std::string text = polygon.edges == EdgeKind::kGreatCircle ? "POLYGON(" : "PLANAR POLYGON(";
    std::size_t vertex_count = 0;
    for (const Ring& ring : polygon.rings) vertex_count += ring.size();
    text.reserve(text.size() + vertex_count * kLongestVertex);
    std::size_t step = 0;
    for (const Ring& ring : polygon.rings) {
        text += '(';
        for (const LonLat& position : ring) {
            check_interrupt(step++);
            text += format_pair(position) + ',';
        }
        text.back() = ')';
        text += ',';
    }
    text.back() = ')';
    return text;
}

RegionSpec parse_region(std::string_view text) { return Parser(text).region(); }

}  // namespace sfc
