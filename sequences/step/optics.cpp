#include "sequences/step/optics.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "instruments/roles/generator.hpp"
#include "instruments/roles/meter.hpp"

namespace panelqc {
namespace {

using Taken = std::pair<Shot, Light>;

constexpr Seconds time_to_renew_zero = 5min;

}  // namespace

bool Readings::has(const Shot& shot) const { return std::ranges::find(taken_, shot, &Taken::first) != taken_.end(); }

const Light& Readings::at(const Shot& shot) const {
  return taken_.at(std::ranges::find(taken_, shot, &Taken::first) - taken_.begin()).second;
}

// Black is a thousandth of white. Six response times bring an exponential to within two millionths of its step.
Seconds pattern_settling_time(const PanelSpec& panel, const Bench& bench) {
  constexpr Seconds slowest_frame = 25ms;
  return bench.video_latency() + slowest_frame + 6 * panel.slowest_response();
}

Optics::Optics(const PanelSpec& panel, const Bench& bench, const Equipment& equipment, Clock& clock, Journal& journal,
               Power& power, Evidence& evidence, std::stop_token stop, Order order)
    : panel_{&panel},
      bench_{&bench},
      equipment_{&equipment},
      clock_{&clock},
      journal_{&journal},
      power_{&power},
      evidence_{&evidence},
      stop_{std::move(stop)},
      order_{order} {}

void Optics::assume(Pattern shown) {
  wanted_ = shown;
  drawn_ = std::move(shown);
  settle_again();
}

void Optics::draw(const Pattern& pattern) {
  if (drawn_ != pattern && pattern == Pattern::unknown()) {
    throw StationFault{coded("drawn_picture_lost", "the picture that the sequence drew with send has been lost.")};
  }
  if (drawn_ != pattern) {
    drawn_.reset();
    equipment_->the<Generator>().draw(pattern, stop_);
    drawn_ = pattern;
    settle_again();
  }
}

void Optics::wait_for_pattern() { clock_->sleep_until(settled_at_, stop_); }

void Optics::show(const Pattern& pattern) {
  wanted_ = pattern;
  draw(pattern);
  wait_for_pattern();
}

Pattern Optics::marker(Position position) const {
  const auto [width, height] = panel_->active_area;
  const auto half = std::min({Millimetres{8}, position.x, position.y, width - position.x, height - position.y});
  return {"marker", Colour::grey(0.2),
          Box{Colour::grey(1), (position.x - half) / width, (position.y - half) / height, (position.x + half) / width,
              (position.y + half) / height}};
}

// The stage sets off first, so that the tilt turns and the pattern changes while it is on its way.
void Optics::place_probe(const Shot& shot, bool may_draw) {
  if (bench_->shares(Role::stage) && std::exchange(turn_, equipment_->take_turn()) != equipment_->take_turn()) {
    probe_.reset();
    synchronised_ = frame_rate_ == Hertz{};
  }
  auto* const stage =
      probe_ != shot.position && bench_->find(Role::stage) != nullptr ? &equipment_->the<Stage>() : nullptr;
  if (stage != nullptr) {
    probe_.reset();
    stage->start_move(bench_->origin + Offset::of(shot.position, panel_->active_area), stop_);
  }
  if (direction_ != shot.direction && bench_->find(Role::tilt) != nullptr) {
    direction_.reset();
    equipment_->the<Tilt>().turn_to(shot.direction, stop_);
    direction_ = shot.direction;
  }
  if (stage != nullptr) {
    if (may_draw && (stage->moved_by_hand() || order_ == Order::planned)) {
      draw(stage->moved_by_hand() ? marker(shot.position) : shot.pattern);
    }
    stage->wait_until_still(stop_);
    probe_ = shot.position;
  }
}

void Optics::park() { place_probe({.position = panel_->centre()}, false); }

void Optics::clear_the_glass() {
  constexpr Millimetres short_of_the_end{5};
  if (bench_->has_motorised_stage() && !bench_->shares(Role::stage)) {
    const auto centre = bench_->find(Role::stage)->stage.centre;
    auto& stage = equipment_->the<Stage>();
    probe_.reset();
    stage.start_move({std::max(centre.x * -1 - short_of_the_end, Millimetres{}),
                      std::min(centre.y + short_of_the_end, Millimetres{})},
                     stop_);
    stage.wait_until_still(stop_);
  }
}

Observation Optics::observe() const {
  return {.conditions = {power_->voltages(), power_->duty(), power_->warm_for(), room_light_},
          .pattern = wanted_.name,
          .at = clock_->now()};
}

Observation Optics::observation_of(const Reading& reading) const {
  return {reading.conditions.value_or(Conditions{}), reading.pattern, true, reading.light.luminance, clock_->now(),
          steady_.near(reading.light.luminance)};
}

void Optics::aim(const Shot& shot) {
  auto observation = observe();
  observation.pattern = shot.pattern.name;
  observation.optical = true;
  evidence_->add(observation);
  place_probe(shot, true);
  show(shot.pattern);
}

Terminal Optics::probe_at(Position position) const {
  return bench_->probe_at(Offset::of(position, panel_->active_area)).value();
}

Luminance Optics::darkest_at(Position position) const {
  return equipment_->named<Meter>(probe_at(position).instrument).darkest();
}

// Noise makes two readings differ. One that does not may be the last one over again, so it is taken once more.
MeterReading Optics::read_afresh(const Terminal& probe) {
  auto& meter = equipment_->named<Meter>(probe.instrument);
  unconfirmed_.insert(probe.instrument);
  auto found = meter.read(probe.channel, stop_);
  const auto [last, is_first] = last_seen_.try_emplace(probe.instrument);
  if (!is_first && last->second == found.light.luminance) {
    found = meter.read(probe.channel, stop_);
  }
  last->second = found.light.luminance;
  return found;
}

void Optics::require_in_step() {
  for (const auto& name : std::exchange(unconfirmed_, {})) {
    equipment_->named<Meter>(name).require_in_step(stop_);
  }
}

void Optics::read_room_light() {
  if (bench_->find(Role::stage) == nullptr || bench_->has_motorised_stage() || !probe_) {
    park();
  }
  const auto probe = probe_at(panel_->centre());
  if (auto& meter = equipment_->named<Meter>(probe.instrument); meter.zero_lasts() < time_to_renew_zero) {
    meter.zero(stop_);
  }
  const auto found = read_afresh(probe);
  require_in_step();
  const auto luminance = found.light.luminance;
  room_light_ = found.under_range ? std::min(luminance + darkest_at(panel_->centre()), Luminance{}) : luminance;
  room_read_at_ = clock_->now();
}

// Such a meter takes whatever it sees for no light at all, so the panel's black would not do. But a backlight that has
// faded with heat may recover when it is switched off and on, so the light is compared before and after.
void Optics::renew_zero(const Terminal& probe) {
  constexpr double most_change = 0.05;
  constexpr Seconds time_to_read = 30s;
  auto& meter = equipment_->named<Meter>(probe.instrument);
  if (!power_->is_on()) {
    meter.zero(stop_);
    return;
  }
  const bool can_compare = meter.zero_lasts() > time_to_read;
  const auto before = can_compare ? read_afresh(probe).light.luminance : Luminance{};
  power_->with_backlight_off([&] { meter.zero(stop_); }, stop_);
  settle_again();
  wait_for_pattern();
  journal_->note({NoteKind::deviation, "zero",
                  coded("zero_renewed", "The backlight was switched off for a moment, to renew the meter's zero.")});
  const auto after = can_compare ? read_afresh(probe).light.luminance : Luminance{};
  if (abs(after - before) > before * most_change + meter.darkest()) {
    spoilt_ = coded("changed_by_zero",
                    "the light was {} before the meter's zero was renewed, and {} after. Either light reached the "
                    "probe, or the backlight had faded with heat.",
                    to_string(before), to_string(after));
  }
}

Reading Optics::read_unrecorded(const Shot& shot) {
  const auto probe = probe_at(shot.position);
  auto& meter = equipment_->named<Meter>(probe.instrument);
  const auto conditions = observe().conditions;
  aim(shot);
  for (auto* each : synchronised_ ? std::vector<Meter*>{} : equipment_->each<Meter>()) {
    each->synchronise(frame_rate_, stop_);
  }
  synchronised_ = true;
  if (meter.zero_lasts() < time_to_renew_zero) {
    renew_zero(probe);
  }
  if (spoilt_) {
    throw StationFault{*spoilt_};
  }
  auto found = read_afresh(probe);
  if (found.zero_has_drifted) {
    show(Pattern::black());
    meter.zero(stop_);
    show(shot.pattern);
    found = read_afresh(probe);
  }
  if (found.zero_has_drifted) {
    throw StationFault{coded("zero_drifts", "the meter's temperature will not settle, so its zero cannot be trusted.")};
  }
  if (const auto* correction = bench_->correction_for(*panel_); correction != nullptr && !found.under_range) {
    found.light = correction->apply(found.light);
  }
  const auto [right, up] = shot.direction;
  const auto seen = shot.direction == Direction{} ? shot.pattern.name
                                                  : fmt::format("{} from {:g} deg right, {:g} deg up",
                                                                shot.pattern.name, right.value + 0.0, up.value + 0.0);
  Reading reading{journal_->step(),    seen,      shot.position, found.light, found.under_range,
                  journal_->elapsed(), conditions};
  if (shot.pattern == Pattern::black() && shot.direction == Direction{}) {
    last_black_ = observation_of(reading);
  }
  return reading;
}

// A real photometer's noise in the dark is of the order of the bottom of its range.
Luminance Optics::steady_within(Luminance luminance, Position position) const {
  const auto stated = equipment_->bound_of({Term::repeatability}).value_or(Tolerance{});
  return std::max(luminance * 0.01, Luminance{3 * stated.at(luminance.value)}) + darkest_at(position) * 4;
}

// A smooth trend is waited out. A jump is not read away, since that would give a panel that flickers a second chance.
Reading Optics::read_steadily(const Shot& shot) {
  constexpr Seconds patience = 2min;
  auto reading = read_unrecorded(shot);
  const auto began = clock_->now();
  if (reading.under_range || shot.direction != Direction{} || !steady_.is_due(shot.pattern, power_->duty(), began)) {
    return reading;
  }
  std::array<Light, 3> lights{Light{}, reading.light, read_unrecorded(shot).light};
  while (true) {
    reading = read_unrecorded(shot);
    lights = {lights[1], lights[2], reading.light};
    const auto [jump, trend, scatter] = steadiness_of(lights);
    const auto allowed = steady_within(reading.light.luminance, shot.position);
    if (reading.under_range) {
      return reading;
    }
    if (jump <= allowed && trend <= allowed * 2) {
      steady_.add(shot.pattern, power_->duty(), clock_->now(), reading.light.luminance, scatter);
      return reading;
    }
    if (jump > allowed || clock_->now() - began > patience) {
      require_in_step();  // Replies that have slipped are the wire's fault, and worth another try.
      has_seen_jump_ = jump > allowed;
      spoilt_ = coded("light_not_steady",
                      "{} would not settle: it read {:.4g}, {:.4g} and {:.4g} cd/m2. The likely causes are a generator "
                      "that is slower than its latency in the bench file, a meter that is noisy or beats with the "
                      "backlight's pulses, a window on the screen, a probe that moves, and a backlight that adapts or "
                      "flickers.",
                      shot.pattern.in_words(), lights[0].luminance.value, lights[1].luminance.value,
                      lights[2].luminance.value);
      throw StationFault{*spoilt_};
    }
  }
}

void Optics::keep(Reading reading) {
  if (!filed_under_.empty()) {
    reading.step = filed_under_;
  }
  journal_->keep(std::move(reading));
  if (filed_under_ != early_readings) {
    journal_->commit();
  }
  journal_->tick();
}

Reading Optics::read(const Shot& shot, const std::string& filed_under) {
  auto reading = read_unrecorded(shot);
  if (!filed_under.empty()) {
    reading.step = filed_under;
  }
  keep(reading);
  return reading;
}

Light Optics::measure(const Shot& shot) {
  const auto reading = read_steadily(shot);
  keep(reading);
  if (reading.under_range) {
    throw StationFault{coded("under_range", "{}: {} at {} is under the meter's range, which starts at {}.",
                             probe_at(shot.position).instrument, shot.pattern.name, to_string(shot.position),
                             to_string(darkest_at(shot.position)))};
  }
  evidence_->add(observation_of(reading));
  return reading.light;
}

Darkness Optics::measure_black(Position position, Direction direction) {
  try {
    return {measure({Pattern::black(), position, direction}).luminance};
  } catch (const StationFault& fault) {
    if (fault.message().code != "under_range" || !panel_->has_true_black()) {
      throw;
    }
  }
  auto observation = observe();
  observation.pattern = Pattern::black().name;
  observation.optical = true;
  observation.luminance = darkest_at(position);
  evidence_->add(observation);
  return {darkest_at(position), true};
}

Light Optics::measure_at(Position position) { return measure({wanted_, position}); }

void Optics::remember(const Shot& shot, const Reading& reading) {
  readings_.add(shot, reading.light);
  observations_.emplace_back(shot, observation_of(reading));
}

const Readings& Optics::take(const std::vector<Shot>& shots) {
  for (const auto& shot : shots) {
    if (!readings_.has(shot)) {
      const auto began = observe().conditions;
      remember(shot, {.pattern = shot.pattern.name, .light = measure(shot), .conditions = began});
    }
    evidence_->add(std::ranges::find(observations_, shot, &std::pair<Shot, Observation>::first)->second);
  }
  return readings_;
}

void Optics::take_ahead(const Shot& shot, const std::string& step) {
  if (auto reading = read_steadily(shot); !reading.under_range) {
    reading.step = step;
    keep(reading);
    remember(shot, reading);
  }
}

}  // namespace panelqc
