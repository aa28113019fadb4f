#include <cmath>
#include <numbers>

#include "instruments/sim/fixture.hpp"

// The fixture's optical side.
namespace panelqc::sim {

void Fixture::show(Time at, Picture picture) {
  // Without a stage, the operator puts the probe on any small bright mark.
  if (const auto mark = picture.empty() ? Patch{} : picture.back();
      probe_by_hand_ && mark.right - mark.left < 0.15 && mark.rgb[1] > picture.front().rgb[1]) {
    probe_.add(at, spec_.active_area.at((mark.left + mark.right) / 2, (mark.top + mark.bottom) / 2));
  }
  pictures_.add(at, std::move(picture));
}

Position Fixture::under(Offset offset) const {
  const auto [right, down] = model_.misplaced;
  return {spec_.centre().x + offset.right - right, spec_.centre().y + offset.down - down};
}

void Fixture::move_probe(Time arrival, Offset to) {
  moves_.add(arrival, to);
  probe_.add(arrival, under(to - origin_));
}

LightTimeline Fixture::timeline(Time moment, Position probe) const {
  const bool working = locked_.at(moment) && model_.vdd_range.holds(draw_logic(moment).load.voltage);
  LightTimeline timeline;
  for (const auto& [at, sent] : pictures_.changes()) {
    const auto& shown = working ? sent : Picture{};
    timeline.add(at, model_.light(shown, probe, direction_.at(moment)), model_.greyness(shown, probe), model_);
  }
  return timeline;
}

double Fixture::warmth(Time moment) const {
  const auto& [since, heat] = heat_.change_before(moment);
  const double goal = heat.lit ? 1 : 0;
  return options_.instant ? 1 : goal + (heat.start - goal) * std::exp(-(moment - since) / model_.warming);
}

double Fixture::backlight(Time moment) const {
  const auto [load, limited] = draw_backlight(moment);
  const bool bare_leds = spec_.backlight.drive == BacklightDrive::constant_current;
  const double driven = limited ? 0 : load.power() / model_.backlight_power;
  const double aged = std::exp2(-(moment - std::min(moment, heat_.first_change())) / model_.half_life);
  return (bare_leds ? load.current / spec_.vled.current_limit : driven) *
         std::lerp(model_.cold_gain, 1.0, warmth(moment)) * aged;
}

Tristimulus Fixture::light(Time moment, std::optional<Offset> fixed_at) const {
  return timeline(moment, fixed_at ? under(*fixed_at) : probe_.at(moment)).at(moment) * backlight(moment) +
         Tristimulus{1, 1, 1} * model_.ambient.value;
}

// The drive's polarity turns over each frame, and on a grey the two are not quite alike.
std::function<double(Time)> Fixture::fast_light(Time moment) const {
  const auto dimming = wiring_.pwm ? dimming_.at(moment) : Dimming{};
  return
      [this, dimming, crystal = timeline(moment, probe_.at(moment)), glow = 0.0, glow_at = Time{-1h}](Time t) mutable {
        if (std::chrono::abs(t - glow_at) > 100us) {
          glow = backlight(t);
          glow_at = t;
        }
        const double seconds = t.time_since_epoch().count();
        const double duty = dimming.duty.value / 100;
        const double pulse = duty < 1 && std::fmod(seconds * dimming.frequency.value, 1) >= duty ? 0 : 1 / duty;
        const double depth = model_.flicker * crystal.greyness(t);
        const double flicker = depth > 0 ? 1 + depth * std::sin(std::numbers::pi * frame_rate_.value * seconds) : 1;
        return crystal.at(t).y * flicker * glow * pulse + model_.ambient.value;
      };
}

}  // namespace panelqc::sim
