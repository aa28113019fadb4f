#pragma once

#include "core/video.hpp"
#include "instruments/instrument.hpp"
#include "metrology/edid.hpp"

namespace panelqc {

class Generator : public Instrument {
public:
  static constexpr Role role = Role::generator;

  // Full-range RGB, read back. Leaves the output on or off, as it was.
  virtual void set_timing(const VideoTiming& timing, const std::stop_token& stop) = 0;

  // Returns once the generator has acknowledged it. The bench's `latency` may pass before it shows.
  virtual void draw(const Pattern& pattern, const std::stop_token& stop) = 0;

  virtual void switch_on(const std::stop_token& stop) = 0;
  // Takes no stop token, because it has to work after a stop. Returns only once the output reads back as off.
  virtual void switch_off() = 0;
  [[nodiscard]] virtual bool is_on(const std::stop_token& stop) = 0;

  // Whole blocks, at least one.
  [[nodiscard]] virtual Bytes read_edid(const std::stop_token& stop) = 0;
};

}  // namespace panelqc
