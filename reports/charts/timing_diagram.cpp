#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "reports/charts/charts.hpp"

namespace panelqc {
namespace {

constexpr double lane_height = 38;
constexpr double swing = 16;

constexpr double first_x = 75;
constexpr double next_power_on = 630;

// Only the events that some timing begins or ends with are drawn, evenly spaced.
class EventAxis {
public:
  explicit EventAxis(const std::vector<PowerTiming>& timings) {
    for (const auto& timing : timings) {
      for (const auto& event : {timing.interval.from, timing.interval.to}) {
        places_.insert(event.place);
        events_[{event.signal, event.on}] = event.place;
      }
    }
  }

  // In the order that they come on.
  [[nodiscard]] std::vector<std::string> lanes() const {
    std::set<std::pair<double, std::string>> ordered;
    for (const auto& [event, place] : events_) {
      ordered.emplace(begins(event.first, true), event.first);
    }
    std::vector<std::string> names(ordered.size());
    std::ranges::transform(ordered, names.begin(), [](const auto& lane) { return lane.second; });
    return names;
  }

  // An edge that no timing names mirrors the signal's other one.
  [[nodiscard]] double begins(const std::string& signal, bool on) const {
    const auto found = events_.find({signal, on});
    if (found == events_.end()) {
      const double other = begins(signal, !on);
      const double mirrored = first_x + next_power_on - pitch() - other;
      return on ? std::min(mirrored, other - pitch()) : std::max(mirrored, other + pitch());
    }
    return first_x + pitch() * static_cast<double>(std::distance(places_.begin(), places_.find(found->second)));
  }

  [[nodiscard]] double ramp(const std::string& signal) const {
    return signal == signals::video || signal == signals::light || signal == signals::pwm || signal == signals::enable
               ? 0
               : std::min(25.0, pitch() / 2);
  }

private:
  [[nodiscard]] double pitch() const {
    return (next_power_on - first_x) / static_cast<double>(std::max<std::size_t>(places_.size(), 4));
  }

  std::set<int> places_;
  std::map<std::pair<std::string, bool>, int> events_;
};

void add_dimension(const PowerTiming& timing, const EventAxis& axis, double low, Drawing& drawing) {
  constexpr std::array signs{" ✓", " ✗", "", " ?"};
  const auto& [name, first, second] = timing.interval;
  const bool is_ramp = timing.interval.is_ramp();
  const double from = axis.begins(first.signal, first.on) + (is_ramp ? 0 : axis.ramp(first.signal));
  const double to = timing.interval.is_off_time()
                        ? next_power_on
                        : axis.begins(second.signal, second.on) + (is_ramp ? axis.ramp(second.signal) : 0);
  drawing.add(Path{.points = {{from, low + 2}, {from, low + 6}, {to, low + 6}, {to, low + 2}}, .stroke = 0.6});
  drawing.add(Label{.at = {(from + to) / 2, low + 13},
                    .text = timing.label + signs.at(static_cast<std::size_t>(timing.status)),
                    .size = 9,
                    .bold = timing.measured.has_value()});
}

}  // namespace

Drawing timing_diagram(const std::vector<PowerTiming>& timings) {
  const EventAxis axis{timings};
  Drawing drawing{.title = "Power sequence", .width = 700, .height = 4};
  for (const auto& signal : axis.lanes()) {
    const bool is_first = drawing.height == 4;
    const double high = drawing.height;
    const double low = high + swing;
    const double on = axis.begins(signal, true);
    const double off = axis.begins(signal, false);
    const double ramp = axis.ramp(signal);
    drawing.add(Path{.points = {{58, low},
                                {on, low},
                                {on + ramp, high},
                                {off, high},
                                {off + ramp, low},
                                {next_power_on, low},
                                {next_power_on + 25, is_first ? high : low},
                                {690, is_first ? high : low}},
                     .width = 1.5});
    drawing.add(Label{
        .at = {0, low - swing / 2}, .text = capitalised(signal_label(signal)), .align = Align::start, .bold = true});
    // A time stands under the signal that is on throughout it, or else under that which it begins with.
    for (const auto& timing : timings) {
      const auto& [name, from, to] = timing.interval;
      if ((from.on || to.on ? from : to).signal == signal) {
        add_dimension(timing, axis, low, drawing);
      }
    }
    drawing.height += lane_height + 4;
  }
  return drawing;
}

}  // namespace panelqc
