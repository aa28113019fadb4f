// Reads a panel file's power_sequence.

#include <algorithm>

#include <fmt/format.h>

#include "core/panel/panel_shape.hpp"
#include "core/panel_file/panel_sections.hpp"

namespace panelqc {
namespace {

// An item of `up` or `down`: a signal's name, alone or with its times.
struct WrittenEvent {
  Node name;
  Node times;
};

const Shape& order_shape() { return panel_shape()["power_sequence"]; }

Delay read_stated_delay(const Fields& fields, Interval interval) {
  const auto range = read_range<Seconds>(fields);
  if (range.min > Seconds{1min}) {
    fields.get("min").fail(coded("delay_too_long", "a delay in a power sequence can be 1 min at most."));
  }
  return {std::move(interval), fields.text_or("label", ""), range, true};
}

std::vector<WrittenEvent> written_events(const Node* list) {
  std::vector<WrittenEvent> events;
  for (const auto& item : list != nullptr ? list->items() : std::vector<Node>{}) {
    if (item.is_map() && item.children.size() != 1) {
      item.fail(coded("event_without_dash", "give each event a dash of its own, and indent its times under it."));
    }
    const auto& entry = item.is_map() ? item.children.front() : item;
    events.push_back(item.is_map() ? WrittenEvent{Node::of_text(entry.key, entry.key_where), entry}
                                   : WrittenEvent{item});
  }
  return events;
}

// PWM and enable may be left out, and then stay next to VLED as they usually do.
std::vector<PowerEvent> read_events(const Node& list, bool on, int first_place, const PanelSpec& panel) {
  Names required = names_of(panel.rails);
  std::ranges::copy(names_of(panel.pins), std::back_inserter(required));
  required.emplace_back(signals::video);
  if (panel.bus) {
    required.emplace_back(signals::init);
  }
  Names known = required;
  known.insert(known.end(), {signals::pwm, signals::enable});

  Names order;
  const auto has = [&](std::string_view signal) { return std::ranges::count(order, signal) > 0; };
  for (const auto& event : written_events(&list)) {
    const auto signal = known[event.name.index_in(known)];
    if (has(signal)) {
      event.name.fail(coded("event_twice", "{} is in this list twice.", quote(signal)));
    }
    order.push_back(signal);
  }
  if (const auto missing = std::ranges::find_if_not(required, has); missing != required.end()) {
    list.fail_key(
        coded("event_missing", "this list lacks {}. It must name every rail, every pin and video.", quote(*missing)));
  }
  for (const auto& [signal, neighbour] : {std::pair{signals::pwm, signals::vled}, {signals::enable, signals::pwm}}) {
    if (!has(signal)) {
      order.insert(std::ranges::find(order, neighbour) + (on ? 1 : 0), signal);
    }
  }
  std::vector<PowerEvent> events;
  for (const auto signal : order) {
    events.push_back({std::string{signal}, on, first_place++});
  }
  return events;
}

// Video into unpowered logic damages it. And VDD's current is what tells an empty fixture from an open backlight.
void require_vdd_outermost(const PowerOrder& order, bool on, const Node& list, const PanelSpec& panel) {
  const int vdd = order.event(signals::vdd, on).value().place;
  for (const auto& event : on ? order.up : order.down) {
    const bool is_a_signal = event.signal == signals::video || (panel.bus && event.signal == signals::init);
    if ((is_a_signal || is_backlight_signal(event.signal)) && (event.place < vdd) == on) {
      list.fail_key(coded("signal_outside_vdd", "{} would be on while vdd is off.", event.signal));
    }
  }
}

Interval interval_between(const PowerEvent& from, const PowerEvent& to) {
  const auto* const way = to.on ? "" : "_off";
  return {fmt::format("{}{}_to_{}{}", from.signal, way, to.signal, way), from, to};
}

void add_written_delays(const Node* list, bool on, PowerOrder& order) {
  const auto* const ramp = on ? "rise" : "fall";
  const auto& shape = order_shape()[on ? "up" : "down"]["*"];
  std::vector<PowerEvent> earlier;
  for (const auto& [name, times] : written_events(list)) {
    const auto event = order.event(lower(name.text()), on).value();
    const Fields fields{times, "the event " + quote(event.signal), shape.keys()};
    if (const auto* node = fields.find(ramp)) {
      order.delays.push_back(read_stated_delay({*node, fmt::format("the {}", ramp), shape[ramp].keys()},
                                               {fmt::format("{}_{}", event.signal, ramp), event, event}));
    }
    if (times.children.size() > (fields.find(ramp) != nullptr ? 1U : 0U)) {
      if (earlier.empty()) {
        name.fail(coded("first_event_has_delay",
                        "nothing comes before the first event. For the time between two cycles, write off_time."));
      }
      Names names;
      std::ranges::transform(earlier, std::back_inserter(names), &PowerEvent::signal);
      const auto* after = fields.find("after");
      const auto& from = after != nullptr ? earlier[after->index_in(names)] : earlier.back();
      order.delays.push_back(read_stated_delay(fields, interval_between(from, event)));
    }
    earlier.push_back(event);
  }
}

bool has_delay_for(const Interval& interval, const PowerOrder& order) {
  return std::ranges::any_of(order.delays, [&](const Delay& delay) {
    return interval.from.covers(delay.interval.from) && interval.to.covers(delay.interval.to);
  });
}

void add_usual_delays(const Fields& fields, PowerOrder& order) {
  for (const auto& usual : usual_intervals()) {
    const auto interval = usual.in(order);
    const bool fits = interval.from.place <= interval.to.place || interval.is_off_time();
    const auto* node = fields.find(usual.name);
    if (node != nullptr && (!fits || has_delay_for(interval, order))) {
      node->fail_key(fits ? coded("delay_twice", "the list of events gives this time already.")
                          : coded("delay_backwards", "the list has these events the other way round."));
    }
    if (node != nullptr) {
      order.delays.push_back(
          read_stated_delay({*node, "the interval " + quote(usual.name), order_shape()[usual.name].keys()}, interval));
    } else if (fits && !interval.is_ramp() && !has_delay_for(interval, order)) {
      order.delays.push_back({.interval = interval, .range = {.min = usual.cautious_minimum}});
    }
  }
}

void add_bare_order(const std::vector<PowerEvent>& events, PowerOrder& order) {
  for (std::size_t i = 1; i < events.size(); ++i) {
    if (const auto interval = interval_between(events[i - 1], events[i]); !has_delay_for(interval, order)) {
      order.delays.push_back({.interval = interval});
    }
  }
}

}  // namespace

PowerOrder read_power_order(const Node& node, const PanelSpec& panel) {
  const Fields fields{node, "the power sequence", order_shape().keys()};
  const auto* up = fields.find("up");
  const auto* down = fields.find("down");
  auto order = usual_power_order();
  if (up != nullptr) {
    order.up = read_events(*up, true, 0, panel);
    require_vdd_outermost(order, true, *up, panel);
    order.down.clear();
    std::transform(order.up.rbegin(), order.up.rend(), std::back_inserter(order.down), [&](const PowerEvent& event) {
      return PowerEvent{event.signal, false, 2 * static_cast<int>(order.up.size()) - 1 - event.place};
    });
  } else if (panel.bus) {
    throw InputError{
        panel.vdd().where,
        coded("init_not_placed",
              "a panel with a bus needs its order. List it under power_sequence, as in up: [vdd, init, video, vled].")};
  } else if (panel.rails.size() + panel.pins.size() > 2) {
    throw InputError{
        panel.pins.empty() ? panel.rails.back().where : panel.pins.back().where,
        coded("order_not_given",
              "with more than vdd and vled, the order cannot be guessed. List it under power_sequence, as in "
              "up: [vdd, avdd, video, vled].")};
  }
  if (down != nullptr) {
    order.down = read_events(*down, false, static_cast<int>(order.up.size()), panel);
    require_vdd_outermost(order, false, *down, panel);
  }
  add_written_delays(up, true, order);
  add_written_delays(down, false, order);
  add_usual_delays(fields, order);
  if (up != nullptr || down != nullptr) {
    add_bare_order(order.up, order);
    add_bare_order(order.down, order);
  }
  return order;
}

}  // namespace panelqc
