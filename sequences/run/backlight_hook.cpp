#include <algorithm>

#include "sequences/run/hook.hpp"
#include "sequences/run/retries.hpp"

namespace panelqc {
namespace {

// A backlight that dims on a dark picture makes any contrast look better. Its current gives it away.
class BacklightHook final : public Hook {
public:
  // The first optical step comes before any warm-up, which then hides the time that this takes.
  void after_step(const PlanItem& /*item*/, Workbench& work) override {
    if (work.evidence.is_optical() && work.power.is_on() && !std::exchange(has_compared_, true)) {
      const auto evidence = work.evidence;
      with_retries(work, Policy{}, [&] { compare(work); });
      work.evidence = evidence;
    }
  }

private:
  static void compare(Workbench& work) {
    constexpr Seconds time_to_fade = 1500ms;
    constexpr double most_change = 0.03;
    constexpr Amperes last_digits{0.002};
    const auto before = work.optics.wanted();
    work.equipment.end_turn();
    work.optics.show(Pattern::white());
    const auto on_white = work.measure(signals::vled).current;
    work.optics.show(Pattern::black());
    work.wait(time_to_fade);
    const auto on_black = work.measure(signals::vled).current;
    work.optics.show(before);
    if (abs(on_black - on_white) > on_white * most_change + last_digits) {
      throw StationFault{coded("backlight_adapts",
                               "the backlight draws {:.0f} mA on white and {:.0f} mA on black, so no contrast would be "
                               "true. Switch the adaptive dimming off. If the datasheet measures with it, write "
                               "adapts: true in the panel file's backlight.",
                               milliamperes(on_white), milliamperes(on_black))};
    }
  }

  bool has_compared_{};
};

}  // namespace

std::unique_ptr<Hook> backlight_hook(const Plan& plan) {
  const auto& backlight = plan.panel.backlight;
  const bool reads_black = std::ranges::count(plan.patterns, Pattern::black()) > 0 || plan.yields.contains("contrast");
  const bool could_adapt = backlight.drive == BacklightDrive::led_driver || backlight.drive == BacklightDrive::inverter;
  if (!reads_black || backlight.adapts || !could_adapt) {
    return std::make_unique<Hook>();
  }
  return std::make_unique<BacklightHook>();
}

}  // namespace panelqc
