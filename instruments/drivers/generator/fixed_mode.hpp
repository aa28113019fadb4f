#pragma once

#include "instruments/bench/drivers.hpp"
#include "instruments/protocol/templates.hpp"
#include "instruments/roles/generator.hpp"

namespace panelqc {

inline constexpr std::string_view own_timing_caveat =
    "keeps its own video timing. Its resolution and frame rate were checked, but not its clock and blanking.";

// A generator that is put into the panel's mode beforehand, and that forgets its picture when it restarts.
class FixedModeGenerator : public Generator {
public:
  explicit FixedModeGenerator(const DriverContext& context);

  std::string open(const std::stop_token& stop) final;
  void set_timing(const VideoTiming& timing, const std::stop_token& stop) final;
  void draw(const Pattern& pattern, const std::stop_token& stop) final;
  void verify(const std::stop_token& stop) final;

protected:
  struct Mode {
    Resolution resolution;
    Hertz frame_rate;  // Zero if it does not say.
  };

  // On every connection: skips what is stale, and says what the generator is.
  virtual std::string set_up(const std::stop_token& stop) = 0;
  [[nodiscard]] virtual Mode mode(const std::stop_token& stop) = 0;
  virtual void paint(const Pattern& pattern, Resolution screen, const std::stop_token& stop) = 0;

  // Rejects the reply unless it gave a width and a height. It may give a frequency.
  [[nodiscard]] Mode mode_in(std::optional<Values> found, std::string_view reply);
  [[nodiscard]] Link& link() { return link_; }

private:
  void require_mode(const std::stop_token& stop);

  Link link_;

  VideoTiming timing_;
  bool has_picture_{};
};

}  // namespace panelqc
