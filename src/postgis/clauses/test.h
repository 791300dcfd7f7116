// What a function of PostGIS asks of the row and the shape, and what follows from that.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>

#include "postgis/catalog.h"

namespace sfc::postgis {

enum class Test : std::uint8_t {
    kBoxesMeet,
    kInBox,
    kHoldsBox,
    kSameBox,
    kBoxDistance,

    // The row's box lies wholly to that side of the shape's, or else does not reach past its other
    // side.
    kLeft,
    kRight,
    kUnder,
    kOver,
    kNotPastRight,
    kNotPastLeft,
    kNotPastTop,
    kNotPastBottom,

    kNear,   // within a distance
    kBelow,  // the distance is less than a limit, or at most that
    kIntersects,
    kInShape,
    kMayMeet,    // fails for a row that is apart from the shape; nothing else is certain
    kMayBeNear,  // likewise for one beyond a distance
    kHoldsShape,
    kEquals,
    kDistance,
};

struct TestTraits {
    bool is_ordering = false;
    bool takes_distance = false;

    // It compares stored boxes, so it needs no vertex and ignores the SRID.
    bool is_on_boxes = false;

    // It compares one side of each box, so it holds for rows however far away.
    bool is_direction = false;

    // It holds only if the row's box lies within the shape's.
    bool shape_holds_row = false;

    // It holds for a row that lies well within a polygon.
    bool holds_inside = false;

    // It holds for the row if it does for any one of the row's points.
    bool one_vertex_suffices = false;

    // It holds only if the row holds every point of the shape, or of its box.
    bool row_holds_shape = false;

    // It may hold for an empty row.
    bool matches_empty = false;

    // From PostGIS 3.5 on, an empty value has a box of NaNs, which holds every box and lies in
    // every one.
    bool compares_empty_boxes = false;
};

constexpr TestTraits traits(Test test) {
    TestTraits is;
    switch (test) {
        case Test::kBoxDistance:
            is.is_ordering = true;
            [[fallthrough]];
        case Test::kBoxesMeet:
            is.is_on_boxes = true;
            break;
        case Test::kInBox:
            is.shape_holds_row = true;
            is.is_on_boxes = is.matches_empty = is.compares_empty_boxes = true;
            break;
        case Test::kHoldsBox:
            is.is_on_boxes = is.row_holds_shape = is.matches_empty = is.compares_empty_boxes = true;
            break;
        case Test::kSameBox:
            is.is_on_boxes = is.row_holds_shape = is.matches_empty = true;
            break;
        case Test::kLeft:
        case Test::kRight:
        case Test::kUnder:
        case Test::kOver:
        case Test::kNotPastRight:
        case Test::kNotPastLeft:
        case Test::kNotPastTop:
        case Test::kNotPastBottom:
            is.is_on_boxes = is.is_direction = true;
            break;
        case Test::kNear:
        case Test::kBelow:
            is.takes_distance = true;
            [[fallthrough]];
        case Test::kIntersects:
            is.holds_inside = is.one_vertex_suffices = true;
            break;
        case Test::kInShape:
            is.shape_holds_row = is.holds_inside = true;
            break;
        case Test::kMayMeet:
            break;
        case Test::kMayBeNear:
            is.takes_distance = is.matches_empty = true;
            break;
        case Test::kHoldsShape:
            is.row_holds_shape = true;
            break;
        case Test::kEquals:
            is.row_holds_shape = is.matches_empty = true;
            break;
        case Test::kDistance:
            is.is_ordering = true;
            break;
    }
    return is;
}

// The same test, with the row and the shape in each other's places; none if that is no Test.
constexpr std::optional<Test> converse(Test test) {
    constexpr std::array<std::pair<Test, Test>, 4> kPairs = {{{Test::kInBox, Test::kHoldsBox},
                                                              {Test::kInShape, Test::kHoldsShape},
                                                              {Test::kLeft, Test::kRight},
                                                              {Test::kUnder, Test::kOver}}};
    for (const auto& [one, other] : kPairs) {
        if (test == one || test == other) return test == one ? other : one;
    }
    return traits(test).is_direction ? std::nullopt : std::optional(test);
}

}  // namespace sfc::postgis
