#pragma once

#include "core/record/waveform.hpp"

// Each takes a capture of a quarter of a second or more, in which zero is darkness.
namespace panelqc {

// The swing of the light over its middle value, below a few hundred hertz.
[[nodiscard]] Percent flicker_by_contrast(const Waveform& light);

// The strongest component from 10 to 65 Hz, weighted by the eye's response, as its rms over the mean light. In dB.
[[nodiscard]] double flicker_by_jeita(const Waveform& light);

}  // namespace panelqc
