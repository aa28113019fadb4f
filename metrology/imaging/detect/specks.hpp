#pragma once

#include "core/base/units.hpp"
#include "metrology/imaging/common/blemish.hpp"
#include "metrology/imaging/detect/plain.hpp"

namespace panelqc {

// Finds specks that are lighter or darker than one pattern, which alone cannot tell a dot from dust. A contrast under
// `banding` may come from the coarse levels of a compressed picture.
[[nodiscard]] std::vector<Blemish> find_specks(const Plain& plain, Percent banding);

}  // namespace panelqc
