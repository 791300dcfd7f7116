// The text form of a region.
#include <algorithm>
#include <charconv>
#include <optional>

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

// For text that is some other way to write a shape; otherwise empty.
std::string hint_at_other_form(std::string_view text) {
    const auto starts_with = [text](std::string_view word) {
        return equal_ignoring_case(text.substr(0, word.size()), word);
    };
    const auto starts_with_any = [&](std::initializer_list<std::string_view> words) {
        return std::any_of(words.begin(), words.end(), starts_with);
    };
    if (starts_with_any({"point", "multipoint", "linestring", "multilinestring"}))
        return "A region has an area. For one round a point, write CIRCLE(lon lat,metres).";
    if (starts_with_any({"geometrycollection", "curvepolygon", "multisurface"}))
        return "With PostGIS, use sfc_region(ST_CollectionExtract(ST_CurveToLine(g), 3)).";
    constexpr std::size_t kShortestHex = 18;
    if (text.size() >= kShortestHex &&
        text.substr(0, kShortestHex).find_first_not_of("0123456789abcdefABCDEF") ==
            std::string_view::npos)
        return "For well-known binary, use PostGIS, as in sfc_region('0103...'::geometry).";
    if (starts_with("("))
        return "For the text of a built-in polygon, use sfc_polygon('((lon,lat),...)').";
    if (text.find_first_of("[-0123456789") == 0)
        return "Write a box as BOX(west south,east north), and a ring as POLYGON((lon lat,...)).";
    return {};
}

class Parser {
  public:
    explicit Parser(std::string_view text) : text_(text), rest_(text) {}

    RegionSpec region() {
        if (take("srid")) srid();
        RegionSpec spec = shape();
        if (!skip_space(rest_).empty()) fail("the end");
        return spec;
    }

  private:
    void srid() {
        expect("=");
        if (const double srid = number(); srid != 4326) {
            throw Error(Fault::kInvalidValue, "SRID " + format_number(srid) + " is not supported",
                        "Regions are made from longitude and latitude in SRID 4326.",
                        "With PostGIS, use sfc_region(ST_Transform(g, 4326)).");
        }
        expect(";");
    }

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
        const bool is_multi = take("multipolygon");
        if (!is_multi && !take("polygon")) {
            fail(is_planar ? "POLYGON or MULTIPOLYGON"
                           : "CIRCLE, BOX, POLYGON, MULTIPOLYGON, PLANAR or GeoJSON",
                 hint_at_other_form(skip_space(rest_)));
        }
        if (take("zm")) {
            further_ordinates_ = 2;
        } else if (take("z") || take("m")) {
            further_ordinates_ = 1;
        }
        PolygonSpec polygon = {{},
                               is_planar ? EdgeKind::kStraightInLonLat : EdgeKind::kGreatCircle};
        if (take("empty")) return polygon;
        if (is_multi) expect("(");
        do {
            check_interrupt();
            if (!is_multi || !take("empty")) add_part(polygon);
        } while (is_multi && take(","));
        if (is_multi) expect(")");
        return polygon;
    }

    void add_part(PolygonSpec& polygon) {
        polygon.start_part();
        expect("(");
        do {
            polygon.rings.push_back(ring());
        } while (take(","));
        expect(")");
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
            skip_further_ordinates();
        } while (take(","));
        expect(")");
        return ring;
    }

    LonLat position() {
        const double lon = number();
        if (skip_space(rest_).size() == rest_.size()) fail("a space and a latitude");
        return {lon, number()};
    }

    // Z and M need not be announced, but then every position must have as many as the first.
    // Otherwise a missing comma would drop a vertex without a word.
    void skip_further_ordinates() {
        const auto has_more = [this] {
            const std::string_view next = skip_space(rest_);
            return !next.empty() && next.size() < rest_.size() && next[0] != ',' && next[0] != ')';
        };
        int count = 0;
        for (; count < further_ordinates_.value_or(2) && has_more(); ++count) number();
        if (count < further_ordinates_.value_or(0))
            fail("as many ordinates in each position as in the first");
        further_ordinates_ = count;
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

    [[noreturn]] void fail(const std::string& expected, const std::string& hint = {}) const {
        const std::string_view rest = skip_space(rest_);
        const std::string found = rest.empty() ? "the end" : quote(rest);
        throw Error(
            Fault::kBadText, "invalid input syntax for type sfc_region: " + quote(text_),
            "Expected " + expected + ", but found " + found + ".",
            !hint.empty() ? hint : hint_at_odd_bytes(rest.substr(0, rest.find_first_of(" ,()"))));
    }

    std::string_view text_;
    std::string_view rest_;
    std::size_t vertex_count_ = 0;
    std::optional<int> further_ordinates_;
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
    const bool is_multi = !polygon.part_ends.empty();
    std::string text = polygon.edges == EdgeKind::kGreatCircle ? "" : "PLANAR ";
    text += is_multi ? "MULTIPOLYGON(" : "POLYGON";
    std::size_t vertex_count = 0;
    for (const Ring& ring : polygon.rings) vertex_count += ring.size();
    text.reserve(text.size() + vertex_count * kLongestVertex);
    const auto close = [&text] {
        text.back() = ')';
        text += ',';
    };
    std::size_t step = 0;
    polygon.for_each_part([&](Span<const Ring> rings) {
        text += '(';
        for (const Ring& ring : rings) {
            text += '(';
            for (const LonLat& position : ring) {
                check_interrupt(step++);
                text += format_pair(position) + ',';
            }
            close();
        }
        close();
    });
    if (is_multi) close();
    text.pop_back();
    return text;
}

RegionSpec parse_region(std::string_view text) { return Parser(text).region(); }

}  // namespace sfc
