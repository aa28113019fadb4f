#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/waveform.hpp"

namespace panelqc {

// For what a file leaves open.
struct WaveformHints {
  std::optional<Unit> time_unit;
  std::string column;  // The signal's heading, or its number from 1.
};

// A saved capture: a column of times, or of sample numbers with the increment in the header, and one of the signal.
// Throws InputError.
[[nodiscard]] Waveform read_waveform(std::string_view content, const std::string& file,
                                     const WaveformHints& hints = {});

}  // namespace panelqc
