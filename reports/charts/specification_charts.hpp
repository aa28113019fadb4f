#pragma once

#include "metrology/sampling/operating_curve.hpp"
#include "metrology/specification/correlation.hpp"
#include "reports/charts/drawing.hpp"

namespace panelqc {

[[nodiscard]] Drawing operating_curve_chart(const NamedSample& sample, int lot_size);
// Bland and Altman's plot of each pair's difference against its mean.
[[nodiscard]] Drawing difference_chart(const Agreement& agreement);

}  // namespace panelqc
