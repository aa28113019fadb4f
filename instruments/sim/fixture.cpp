#include "instruments/sim/fixture.hpp"

#include <cmath>

#include <fmt/format.h>

#include "instruments/drivers.hpp"

namespace panelqc::sim {
namespace {

constexpr Volts logic_threshold{1.5};
constexpr Ohms logic_input{100'000};

Draw resistive(Volts voltage, Amperes limit, Ohms load) {
  const Amperes current{voltage.value / load.value};
  return current > limit ? Draw{{Volts{limit.value * load.value}, limit}, true} : Draw{{voltage, current}};
}

}  // namespace

void LightTimeline::add(Time at, Tristimulus target, const PanelModel& model) {
  const auto from = turns_.empty() ? target : this->at(at);
  if (turns_.empty() || target.y != turns_.back().to.y) {
    turns_.push_back({at, from, target, target.y > from.y ? model.to_white : model.to_black});
  }
}

Tristimulus LightTimeline::at(Time moment) const {
  const auto& turn =
      *std::find_if(turns_.rbegin(), turns_.rend() - 1, [&](const Turn& t) { return t.start <= moment; });
  return turn.from + (turn.to - turn.from) * PanelModel::turned(moment - turn.start, turn.time_constant);
}

Fixture::Fixture(PanelSpec spec, const Bench& bench, const Options& options)
    : spec_{std::move(spec)},
      model_{build_panel(spec_, options.true_values)},
      instant_{options.instant},
      has_enable_{spec_.backlight.drive != BacklightDrive::constant_current && bench.backlight &&
                  bench.backlight->enable},
      probe_by_hand_{bench.find(Role::stage) != nullptr && !bench.find(Role::stage)->driver->has_address},
      monitor_{spec_, has_enable_},
      probe_{spec_.centre()},
      random_{options.seed} {}

void Fixture::check_ratings(Line line, Volts voltage, Amperes limit) {
  const auto most = line == Line::enable ? spec_.backlight.logic_high.max.value_or(Volts{5.5})
                                         : spec_.rail(line == Line::vdd ? Rail::vdd : Rail::vled).ceiling;
  if (voltage > most) {
    monitor_.record(fmt::format("{} on a pin that takes {} at most", to_string(voltage), to_string(most)));
  }
  const bool bare_leds = line == Line::vled && spec_.backlight.drive == BacklightDrive::constant_current;
  if (bare_leds && voltage > model_.string_voltage && limit > spec_.vled.current_limit * 1.1) {
    monitor_.record(
        fmt::format("up to {} through LEDs rated for {}", to_string(limit), to_string(spec_.vled.current_limit)));
  }
}

void Fixture::drive(Line line, Volts voltage, Amperes limit, Time start, Seconds duration) {
  auto& source = sources_.at(line);
  const bool on = voltage > Volts{};
  if (on != (source.voltage.target() > Volts{})) {
    monitor_.switched(line, on, start, start + 0.9 * duration);
    if (line == (has_enable_ ? Line::enable : Line::vled)) {
      heat_.add(start, {warmth(start), on});
    }
  }
  check_ratings(line, voltage, limit);
  source.voltage.move(start, voltage, duration);
  source.limit = limit;
}

bool Fixture::enabled(Time moment) const { return !has_enable_ || voltage(Line::enable, moment) > logic_threshold; }

Draw Fixture::draw_backlight(Time moment) const {
  const auto supplied = voltage(Line::vled, moment);
  const auto limit = sources_.at(Line::vled).limit;
  if (spec_.backlight.drive == BacklightDrive::constant_current) {
    // Above their knee, the strings gain a tenth in voltage by the time they reach their rated current.
    const auto knee = model_.string_voltage * 0.9;
    const Ohms slope{(model_.string_voltage - knee).value / spec_.vled.current_limit.value};
    const auto above = resistive(std::max(supplied - knee, Volts{}), limit, slope);
    return {{std::min(supplied, knee) + above.load.voltage, above.load.current}, above.current_limited};
  }
  // A driver takes constant power, so a supply that cannot give it collapses.
  if (!enabled(moment) || supplied < spec_.vled.range.min.value_or(spec_.vled.nominal) * 0.9) {
    return resistive(supplied, limit, Ohms{10'000});
  }
  const auto current = model_.backlight_power / supplied;
  return current > limit ? Draw{{supplied * 0.3, limit}, true} : Draw{{supplied, current}};
}

Draw Fixture::draw(Line line, Time moment) const {
  if (line == Line::vled) {
    return draw_backlight(moment);
  }
  const auto logic = locked_.at(moment) ? model_.logic_load(pictures_.at(moment)) : model_.vdd_load * 2;
  return resistive(voltage(line, moment), sources_.at(line).limit, line == Line::vdd ? logic : logic_input);
}

void Fixture::set_video(Time at, bool on, Resolution resolution) {
  if (on != video_on_) {
    monitor_.switched(Line::video, on, at, at);
  }
  video_on_ = on;
  locked_.add(at, on && resolution == spec_.pixels);
}

void Fixture::show(Time at, Picture picture) {
  // Without a stage, the operator puts the probe on any small bright mark.
  if (const auto mark = picture.empty() ? Patch{} : picture.back();
      probe_by_hand_ && mark.right - mark.left < 0.15 && mark.rgb[1] > picture.front().rgb[1]) {
    probe_.add(at, spec_.active_area.at((mark.left + mark.right) / 2, (mark.top + mark.bottom) / 2));
  }
  pictures_.add(at, std::move(picture));
}

std::optional<Bytes> Fixture::read_edid(Time moment) const {
  return voltage(Line::vdd, moment) > spec_.vdd.nominal * 0.8 ? std::optional{model_.edid} : std::nullopt;
}

void Fixture::move_probe(Time arrival, Offset to) {
  probe_.add(arrival, {spec_.centre().x + to.right, spec_.centre().y + to.down});
}

LightTimeline Fixture::timeline(Time moment) const {
  const bool working = locked_.at(moment) && draw(Line::vdd, moment).load.voltage > spec_.vdd.nominal * 0.8;
  LightTimeline timeline;
  for (const auto& [at, picture] : pictures_.changes()) {
    timeline.add(at, model_.light(working ? picture : Picture{}, probe_.at(moment)), model_);
  }
  return timeline;
}

double Fixture::warmth(Time moment) const {
  const auto& [since, heat] = heat_.change_before(moment);
  const double goal = heat.lit ? 1 : 0;
  return instant_ ? 1 : goal + (heat.start - goal) * std::exp(-(moment - since) / model_.warming);
}

double Fixture::backlight(Time moment) const {
  const auto [load, limited] = draw_backlight(moment);
  const bool bare_leds = spec_.backlight.drive == BacklightDrive::constant_current;
  const bool driven = !limited && load.power() > model_.backlight_power * 0.99;
  const double drive = bare_leds ? load.current / spec_.vled.current_limit : static_cast<double>(driven);
  return drive * std::lerp(model_.cold_gain, 1.0, warmth(moment));
}

}  // namespace panelqc::sim
