#include <fmt/format.h>

#include "reports/json/json_parts.hpp"
#include "reports/wording/text.hpp"
#include "reports/wording/wording.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/console.hpp"
#include "station/forecast/forecast.hpp"

namespace panelqc {
namespace {

std::string forecast_json(const Forecast& found, const Options& options, Seconds handling) {
  Json json{{"planned_seconds", found.planned.count()},
            {"literal_seconds", found.literal.count()},
            {"bound_seconds", found.bound.count()},
            {"warm_up_seconds", found.warm_up.count()},
            {"shared_seconds", found.turn.count()},
            {"handling_seconds", handling.count()},
            {"slots", options.slots},
            {"panels_per_hour", found.rate(options.slots, handling)}};
  for (int slots = 1; slots <= options.slots; ++slots) {
    json["rates"].push_back({{"slots", slots}, {"panels_per_hour", found.rate(slots, handling)}});
  }
  if (options.rate) {
    const auto needed = found.slots_for(*options.rate, handling);
    json["slots_needed"] = needed ? Json(*needed) : Json();
  }
  json["timeline"] = array_of(found.timeline, [](const Forecast::Row& row) {
    return Json{{"step", row.step}, {"start_seconds", row.start.count()}, {"seconds", row.length.count()}};
  });
  return dump(json) + "\n";
}

std::string forecast_text(const Forecast& found, const Options& options, Seconds handling) {
  TextRows timeline{{"Starts", "Takes (s)", "Step"}};
  for (const auto& [step, start, length] : found.timeline) {
    timeline.push_back({clock_time(start), fixed(length.count(), 1), step});
  }
  TextRows rates{{"Slots", "Panels an hour"}};
  for (int slots = 1; slots <= options.slots; ++slots) {
    rates.push_back({std::to_string(slots), fixed(found.rate(slots, handling), 1)});
  }
  auto text = fmt::format(
      "{}\nBesides {} of warm-up: {:.1f} s as planned, {:.1f} s as written, and a bound of {:.1f} s.\n"
      "These are the times of simulated instruments.\n\n{}",
      text_table(timeline, ">><"), clock_time(found.warm_up), found.planned.count(), found.literal.count(),
      found.bound.count(), text_table(rates, ">>"));
  if (options.rate) {
    const auto needed = found.slots_for(*options.rate, handling);
    text += needed ? fmt::format("Slots needed for {} panels an hour: {}.\n", *options.rate, *needed)
                   : fmt::format("One meter is not enough for that. It allows {:.0f} panels an hour at most.\n",
                                 1h / found.turn);
  }
  return text;
}

}  // namespace

Exit plan_command(const Options& options) {
  const auto handling = Node::of_text(options.handling, {"--handling"}).not_negative<Seconds>();
  const auto bench = open_bench(options.bench).in_slot(options.slot);
  const auto found = forecast(open_source(FileKind::sequence, options.sequence), open_panel(options.panel), bench,
                              parameters_of(options));
  auto shown = options;
  shown.slots = options.slots > 0 ? options.slots : static_cast<int>(bench.each_slot().size());
  print((options.json ? forecast_json : forecast_text)(found, shown, handling));
  return Exit::pass;
}

}  // namespace panelqc
