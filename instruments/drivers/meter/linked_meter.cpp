#include "instruments/drivers/meter/linked_meter.hpp"

#include <fmt/format.h>

#include "instruments/protocol/scpi.hpp"
#include "metrology/optics/photometry.hpp"

namespace panelqc {

LinkedMeter::LinkedMeter(const DriverContext& context)
    : link_{context.make_link()}, darkest_{context.config.darkest}, fitted_{context.config.fitted} {
  link_.set_handshake([this](const std::stop_token& stop) { return set_up(stop); });
}

std::string LinkedMeter::open(const std::stop_token& stop) {
  link_.get_in_step(stop);
  return identity();
}

double LinkedMeter::number(std::string_view field, std::string_view reply) {
  const auto value = parse_scpi_number(field);
  if (!value) {
    link_.reject(reply, "a luminance and a colour");
  }
  return *value;
}

// Noise can take black a little below zero. Anything further down is some meter's code for "no value".
MeterReading LinkedMeter::reading(Light light, bool flagged_dark, std::string_view reply) {
  constexpr Luminance least_noise{-1};
  const bool under_range = flagged_dark || light.luminance < darkest();
  if (light.luminance < least_noise || (!under_range && !is_possible(light.colour))) {
    link_.reject(reply, "a light that exists");
  }
  return {.light = light, .under_range = under_range};
}

MeterReading LinkedMeter::reading(double x, double y, double z, std::string_view reply) {
  const double sum = x + y + z;
  return reading({Luminance{y}, sum > 0 ? Chromaticity{x / sum, y / sum} : Chromaticity{}}, false, reply);
}

void LinkedMeter::refuse_user_calibration() {
  link_.fail(coded("user_calibration_stays", "it stays on a user's calibration. Select the maker's on the meter."));
}

void LinkedMeter::require_fitted(const std::vector<std::string>& stored) {
  const auto told = stored.empty() ? "none" : fmt::format("{}", fmt::join(stored, " + "));
  if (!same_ignoring_case(told, fitted_.empty() ? "none" : fitted_)) {
    link_.fail(coded(
        "fitted_differs",
        "its lenses and filters are set to {}, and the bench file says otherwise. Look at the meter. Then correct "
        "its setting, or write fitted: {} in the bench file.",
        quote(told), told));
  }
}

Message failure_of(std::string_view command, std::string_view code, const ErrorMeanings& meanings) {
  const auto found = meanings.find(code);
  return found != meanings.end()
             ? coded("meter_error", "{} failed with {}: {}.", quote(command), code, found->second)
             : coded("meter_error_unknown", "{} failed with {}: see its manual.", quote(command), quote(code));
}

}  // namespace panelqc
