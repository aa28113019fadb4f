#include <algorithm>

#include <fmt/format.h>

#include "core/base/encoding.hpp"
#include "core/scan/scan.hpp"
#include "db/lots/panel_search.hpp"
#include "reports/json/json.hpp"
#include "reports/json/lot_json.hpp"
#include "reports/wording/text.hpp"
#include "reports/wording/wording.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"
#include "station/safety/log.hpp"

namespace panelqc {
namespace {

std::string history_text(const PanelHistory& history) {
  TextRows rows;
  for (const auto& status : history.lots) {
    rows.push_back({status.lot.opened_at, "Lot " + status.lot.name, status.lot.opened_by,
                    fmt::format("From {}, and now {}", status.lot.supplier, name_of(status.decision))});
    for (const auto& d : status.dispositions) {
      rows.push_back({d.at, "Lot " + status.lot.name, d.by,
                      fmt::format("{} of {}{}: {}", capitalised(name_of(d.kind)), d.quantity,
                                  d.names(history.serial) ? ", with this panel" : "", d.reason)});
    }
  }
  for (const auto& run : history.runs) {
    const auto name = "Run " + run.header.id.substr(0, 8);
    auto result =
        fmt::format("{}: {}{}", run.header.sequence, verdict_in_full(run), run.header.simulated ? " (SIMULATED)" : "");
    for (const auto& m : run.measurements) {
      if (m.verdict == Judgement::fail) {
        result += " " + m.key;
      }
    }
    rows.push_back({run.header.started_at, name, run.header.operator_name, result});
    for (const auto& ruling : run.rulings) {
      rows.push_back(
          {ruling.at, name, ruling.by, fmt::format("{}: {}", capitalised(name_of(ruling.kind)), ruling.reason)});
    }
  }
  std::ranges::sort(rows);
  std::ranges::for_each(rows, [](auto& row) { row.front() = local_time_text(row.front()); });
  auto text = history.serial + "\n";
  for (const auto& [model, simulated, standing] : history.standings) {
    text += fmt::format("{}{}: {}\n", model, simulated ? " (SIMULATED)" : "", in_words(standing));
  }
  for (const auto& status : history.lots) {
    if (const auto* panel = status.holding.find(history.serial); panel != nullptr && panel->place) {
      text += fmt::format("Lot {}: {}{}\n", status.lot.name, in_words(*panel->place),
                          panel->must_come_back ? ". TAKE IT BACK" : "");
    }
  }
  return text + text_table(rows, "<<<<");
}

class FindCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("SERIAL", &serial_, "Any part of it", {.required = true});
    flags.database();
  }

  Exit run(const Context& context) override {
    const Store store{context.db, Store::Open::to_read};
    const auto text = required_line(serial_to_search(serial_), "serial");
    auto history = panel_history(store, text);
    const bool is_whole = !history.runs.empty() || !history.lots.empty();
    const auto [serials, has_more] = is_whole ? FoundSerials{{text}} : serials_containing(store, text);
    if (has_more) {
      print_error(
          fmt::format("These are the first {}. Give more of the serial to find the rest.\n", most_serials_found));
    }
    if (serials.size() != 1) {
      print(context.json ? list_json("serials", {serials.begin(), serials.end()}) + "\n"
                         : fmt::format("{}{}\n", serials.empty() ? "No tested panel has that in its serial." : "",
                                       fmt::join(serials, "\n")));
      return Exit::pass;
    }
    if (!is_whole) {
      history = panel_history(store, serials.front());
    }
    print(context.json ? panel_history_json(history) + "\n" : history_text(history));
    return Exit::pass;
  }

private:
  std::string serial_;
};

}  // namespace

CommandKind find_command() {
  return {"find", "Find panels by part of a serial, and show the history of one", std::make_shared<FindCommand>()};
}

}  // namespace panelqc
