// Times the encoder and the decoder beside S2's, both between degrees and a leaf's 64-bit key.
// Reads "lon lat" lines; prints "encode OURS S2" and "decode OURS S2" in nanoseconds per point.
#include "core/cell/format/encode.h"

#include <s2/s2cell_id.h>
#include <s2/s2latlng.h>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <vector>

#include "core/cell/decode.h"

namespace {

using sfc::LonLat;

constexpr int kRounds = 21;
// The leaves of both are smaller than this.
constexpr double kLeafMetres = 0.0276;

S2LatLng to_s2(LonLat position) { return S2LatLng::FromDegrees(position.lat, position.lon); }

constexpr auto kEncode = [](LonLat position) { return sfc::encode(position).key(); };
constexpr auto kDecode = [](sfc::Key key) { return sfc::decode(sfc::Cell(key)); };
constexpr auto kS2Encode = [](LonLat position) { return S2CellId(to_s2(position)).id(); };
constexpr auto kS2Decode = [](sfc::Key key) {
    const S2LatLng center = S2CellId(key).ToLatLng();
    return LonLat{center.lng().degrees(), center.lat().degrees()};
};

// Fills `to` and returns the nanoseconds that each item took.
template <typename From, typename To, typename Convert>
double timed(const std::vector<From>& from, std::vector<To>& to, Convert convert) {
    to.resize(from.size());
    const auto start = std::chrono::steady_clock::now();
    std::transform(from.begin(), from.end(), to.begin(), convert);
    const std::chrono::duration<double, std::nano> took = std::chrono::steady_clock::now() - start;
    return took.count() / from.size();
}

double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

struct Contender {
    std::vector<sfc::Key> keys;
    std::vector<LonLat> centers;
    std::vector<double> encode_times;
    std::vector<double> decode_times;

    template <typename Encode, typename Decode>
    void run(const std::vector<LonLat>& points, Encode encode, Decode decode) {
        encode_times.push_back(timed(points, keys, encode));
        decode_times.push_back(timed(keys, centers, decode));
    }

    bool gave_back(const std::vector<LonLat>& points) const {
        return std::equal(points.begin(), points.end(), centers.begin(), [](LonLat a, LonLat b) {
            return to_s2(a).GetDistance(to_s2(b)).radians() * sfc::kEarthRadius <= kLeafMetres;
        });
    }
};

}  // namespace

int main() {
    std::vector<LonLat> points;
    for (LonLat point{}; std::cin >> point.lon >> point.lat;) points.push_back(point);

    Contender ours;
    Contender s2;
    for (int round = 0; round < kRounds; ++round) {
        ours.run(points, kEncode, kDecode);
        s2.run(points, kS2Encode, kS2Decode);
    }
    if (points.empty() || !ours.gave_back(points) || !s2.gave_back(points)) {
        std::cerr << "there were no points, or decoding did not give them back\n";
        return 1;
    }
    std::cout << "encode " << median(ours.encode_times) << ' ' << median(s2.encode_times) << '\n'
              << "decode " << median(ours.decode_times) << ' ' << median(s2.decode_times) << '\n';
}
