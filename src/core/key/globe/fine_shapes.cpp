#include "core/key/globe/fine_shapes.h"

#include "core/sphere/position.h"

namespace sfc {
namespace {

// A factor that covers any rounding of a length.
constexpr double kRounding = 1.001;

// It may be one that does not exist.
int face_in(Key key) { return static_cast<int>(digits_of(key, kGlobe.fine_level(), kChartLevel)); }

// How far `box`, which is on the face, is along some axis from every middle that belongs to that.
double gap_to_middles(int face, const SpaceBox& box) {
    const auto least_size = [](double low, double high) { return std::max({low, -high, 0.0}); };
    if (face >= faces::kFirstPolar) return std::max(faces::kPolarHeight - box.high.z, 0.0);
    return std::max({least_size(box.low.y, box.high.y) - faces::kPolarHeight,
                     (least_size(box.low.x, box.high.x) - box.high.z) / 2, 0.0});
}

double gap_between(const SpaceBox& a, const SpaceBox& b) {
    return SpaceBox{a.low - b.high, a.high - b.low}.gap_from({});
}

}  // namespace

FaceProbe::FaceProbe(const SpaceBox& box)
    : box_(box),
      face_(faces::face_of((box.low + box.high) * 0.5)),
      footprint_(faces::footprint(faces::on_face(face_, box))),
      clearance_(INFINITY) {
    for (int face = 0; face < faces::kCount; ++face) {
        if (face != face_)
            clearance_ = std::min(clearance_, gap_to_middles(face, faces::on_face(face, box)));
    }
}

Chart FaceProbe::own_chart(int size_class) const {
    return FineClass(size_class).chart(kGlobe.chart(size_class, face_));
}

double FaceProbe::gap_within(Prefix prefix) const {
    const int size_class = kGlobe.fine_class_of(prefix);
    const int face = face_in(prefix.range().first);
    if (face >= faces::kCount) return INFINITY;
    const double reach = faces::reach_of_class(size_class);
    if (prefix.level() < kChartLevel)
        return prefix.contains(own_chart(size_class).top) ? 0 : std::max(clearance_ - reach, 0.0);
    const Rect bounds = FineClass(size_class).bounds_of(prefix);
    if (bounds.is_empty()) return INFINITY;
    const SpaceBox own = faces::on_face(face, box_);
    return std::max(gap_between(faces::box_over(bounds), own), gap_to_middles(face, own) - reach);
}

double FaceProbe::gap_outside(Prefix prefix) const {
    const int size_class = kGlobe.fine_class_of(prefix);
    const Chart chart = own_chart(size_class);
    if (!prefix.overlaps(chart.top) || prefix.level() > kChartLevel + chart.digits) return 0;
    const double depth = std::min(chart.wedge_of(prefix).depth_of(footprint_), clearance_);
    return std::max(depth - faces::reach_of_class(size_class), 0.0);
}

bool FaceProbe::measure_keys(const Key* keys, std::size_t count, double enough,
                             double* gaps) const {
    const Prefix chart = Prefix(keys[0]).ancestor(kChartLevel);
    const int size_class = kGlobe.fine_class_of(chart);
    if (size_class == 0 || face_in(keys[0]) >= faces::kCount ||
        keys[count - 1] > chart.range().last)
        return false;
    std::array<Rect, kKeyBatch> bounds;
    FineClass(size_class).bound_keys(keys, count, bounds.data());
    const SpaceBox own = faces::on_face(face_in(keys[0]), box_);
    const Rect near = faces::footprint(own).grown(enough * kRounding);
    for (std::size_t i = 0; i < count; ++i) {
        gaps[i] = bounds[i].meets(near) && !bounds[i].is_empty()
                      ? gap_between(faces::box_over(bounds[i]), own)
                      : INFINITY;
    }
    return true;
}

Key FaceProbe::leaf_towards(Prefix prefix) const {
    const int size_class = kGlobe.fine_class_of(prefix);
    const int face = std::clamp(face_, face_in(prefix.range().first), face_in(prefix.range().last));
    return FineClass(size_class)
        .chart(kGlobe.chart(size_class, face))
        .key_towards(prefix, faces::footprint(faces::on_face(face, box_)).center());
}

bool FaceProbe::is_on_one_face(int size_class, double distance) const {
    return clearance_ > (faces::reach_of_class(size_class) + distance) * kRounding;
}

// A centre is filed at some point within a cell of it.
Extent FaceProbe::extent_in(Prefix section, double distance) const {
    const int size_class = kGlobe.fine_class_of(section);
    const double reach = FineClass(size_class).reach() * kRounding;
    const Rect centers = footprint_.grown(distance + reach);
    const Chart chart = own_chart(size_class);
    Extent extent = {std::nullopt, chart.level_of(centers)};
    if (is_on_one_face(size_class, distance))
        extent.prefix = chart.prefix_round(centers.grown(reach));
    return extent;
}

Patch FaceProbe::patch_in(Prefix section, double distance) const {
    const int size_class = kGlobe.fine_class_of(section);
    if (!is_on_one_face(size_class, distance)) return {};
    const double reach = FineClass(size_class).reach() * kRounding;
    return own_chart(size_class).patch_round(footprint_.grown(distance), reach);
}

std::optional<Vec3> fine_center(Prefix prefix) {
    const int face = face_in(prefix.key());
    if (prefix.level() < kChartLevel || face >= faces::kCount) return std::nullopt;
    const Rect centers = FineClass(kGlobe.fine_class_of(prefix)).centers_of(prefix);
    if (centers.is_empty()) return std::nullopt;
    const auto [u, v] = centers.center();
    const double height = std::sqrt(std::max(1 - u * u - v * v, 0.0)) * (face % 2 == 0 ? 1 : -1);
    if (face >= faces::kFirstPolar) return Vec3{u, v, height};
    return face < 2 ? Vec3{height, u, v} : Vec3{u, height, v};
}

Prefix fine_bucket(Prefix leaf, double metres) {
    return FineClass(kGlobe.fine_class_of(leaf)).bucket_of(leaf, [metres](const Rect& centers) {
        const auto height = [](double squared) { return std::sqrt(std::max(1 - squared, 0.0)); };
        const double rise =
            height(centers.squared_gap(Rect::at({0, 0}))) - height(centers.squared_reach({0, 0}));
        return std::hypot(centers.longer_side(), rise) * kEarthRadius <= metres;
    });
}

}  // namespace sfc
