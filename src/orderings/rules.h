// The orderings as tables. Keys and labels are stored, so no table may change.
#pragma once

#include "orderings/labeling.h"

namespace sfc::orderings {

// Triangles that the curve enters at a and leaves at c.
inline constexpr Rule kSierpinski("a ac b, b ac c");
inline constexpr Rule kQuaternary("a ab ac, ac bc ab, ab b bc, bc ac c");

// a, b and c have Dutton's basis numbers 1, 2 and 3. A midpoint takes the number that neither
// end has, and a corner child that of its corner. Fekete's order is the reverse.
inline constexpr Rule kDutton("bc ac ab, a ac ab, bc b ab, bc ac c");
inline constexpr Rule kFekete("bc ac c, bc b ab, a ac ab, bc ac ab");

// a is the top, b the left and c the right corner, whichever way up the triangle stands.
inline constexpr Rule kGoodchild("bc ab ac, a ab ac, ab b bc, ac bc c");

// Squares with a at the lower left, b upper left, c upper right and d lower right.
inline constexpr Rule kHilbert("a ad ac ab, ab b bc bd, ac bc c cd, cd bd ad d");
inline constexpr Rule kMorton("a ab ac ad, ad ac cd d, ab b bc ac, ac bc c cd");
inline constexpr Rule kGray("a ab ac ad, cd d ad ac, c cd ac bc, ab b bc ac");

// First cuts that close a circuit: four Hilbert squares, and two Sierpinski triangles.
inline constexpr Rule kMooreStart("ad a ab ac, ac ab b bc, bc c cd ac, ac cd d ad");
inline constexpr Rule kSierpinskiStart("a b c, c d a");

// Row order halves the height until it has rows, and then the width. Row-prime order turns the
// upper row round at the last cut of the height.
inline constexpr Rule kRows("a ab cd d, ab b c cd");
inline constexpr Rule kRowsTurning("a ab cd d, cd c b ab");
inline constexpr Rule kColumns("a b bc ad, ad bc c d");

// The Peano curve leaves at d, opposite a, so here c is the lower right corner.
inline constexpr Rule kPeano(
    "a aab aac aad, aad bbc aab abb, abb b bbc bbd, "
    "bbd bbc bdd add, add bcc bbc aad, aad aac bcc acc, "
    "acc bcc c ccd, ccd cdd bcc add, add bdd cdd d");

// A cube with a, b, c and d as in a square, and e, f, g and h above d, c, b and a.
inline constexpr Rule kHilbert3(
    "a ah ae ad ac af ag ab, ba b bg bh be bf bc bd, "
    "ca cb c cd ce cf cg ch, dg db da dh de d dc df, "
    "ec ef e ed ea eh eg eb, fa fb fc fd fe f fg fh, "
    "ge gf gc gd ga gb g gh, hg hb hc hf he hd ha h");

}  // namespace sfc::orderings
