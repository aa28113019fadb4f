#include "station/lots.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "core/clock.hpp"
#include "core/encoding.hpp"
#include "core/keys.hpp"
#include "core/sheet.hpp"
#include "core/table.hpp"
#include "sequences/engine/plan.hpp"

namespace panelqc {
namespace {

std::vector<std::string> read_packing_list(const LotRequest& request, const PanelSpec& panel) {
  const Names headings{"serial", "serials", "serialnumber", "serialno", "sn", "ppid", "barcode", "序列号"};
  std::vector<std::string> serials;
  std::map<std::string, int> lines;
  for (const auto& [where, cells] : read_sheet(request.packing_list.value(), request.packing_list_name, {headings})) {
    try {
      const auto label = read_scan(required_line(cells.front(), "serial"), panel.label);
      if (contains(label.serial, "E+") && parse_cell(label.serial)) {
        throw InputError{fmt::format(
            "a spreadsheet has turned this serial into the number {}. Save the column as text.", label.serial)};
      }
      if (!lines.try_emplace(upper(label.serial), where.line).second) {
        throw InputError{fmt::format("{} is on line {} too.", quote(label.serial), lines.at(upper(label.serial)))};
      }
      serials.push_back(label.serial);
    } catch (const InputError& error) {
      throw InputError{where, error.what()};
    }
  }
  if (serials.empty()) {
    throw InputError{{request.packing_list_name}, "this packing list has no serials."};
  }
  return serials;
}

std::map<DefectClass, Percent> aqls_of(const LotRequest& request) {
  std::map<DefectClass, Percent> aqls;
  for (const auto& text : request.aqls) {
    const auto parts = split(text, '=');
    const auto defect_class =
        parts.size() == 2 ? named<DefectClass>(std::string{trim(parts[0])}, "aql") : DefectClass::major;
    if (!aqls.emplace(defect_class, parse_aql(parts.size() == 2 ? parts[1] : text)).second) {
      throw InputError{fmt::format("there are two AQLs for {} defects.", name_of(defect_class))};
    }
  }
  if (aqls.empty() && !request.full) {
    throw InputError{"a lot needs an AQL, or else 100 % inspection."};
  }
  aqls.try_emplace(aqls.empty() ? DefectClass::major : aqls.begin()->first);
  return aqls;
}

std::map<std::string, DefectClass> classes_of(const LotRequest& request) {
  auto classes = usual_classes();
  for (const auto& text : request.classes) {
    const auto parts = split(text, '=');
    const auto key = lower(trim(parts.front()));
    if (parts.size() != 2 || !is_identifier(key)) {
      throw InputError{fmt::format("{} must be a key and its class, as in contrast=minor.", quote(text))};
    }
    classes[key] = named<DefectClass>(std::string{trim(parts[1])}, "class");
  }
  return classes;
}

Severity severity_for(const Store& store, const Lot& lot, DefectClass defect_class, const std::string& chosen) {
  const auto due = next_severity(past_lots(store, lot, defect_class));
  const auto severity = chosen.empty() ? due : named<Severity>(chosen, "severity");
  if (!due && severity != Severity::tightened) {
    throw Refusal{"discontinued",
                  fmt::format("five lots of {} from {} failed tightened inspection, so sampling is discontinued. After "
                              "corrective action, choose the severity tightened, with your name and the reason.",
                              lot.panel, quote(lot.supplier))};
  }
  return severity.value();
}

// With every panel inspected, the AQL is simply the share that may be defective.
SamplingPlan full_plan(int size, Percent aql) {
  const auto accept = static_cast<int>(std::floor(size * aql.value / 100 + 1e-9));
  return {size, accept, accept + 1};
}

}  // namespace

int parse_lot_size(const std::string& text) {
  return Node::of_text(text, {"the lot's size"}).integer(1, 1'000'000'000);
}

Percent parse_aql(std::string_view text) {
  const auto value = parse_cell(trim(replace_all(text, "%", "")));
  if (!value || *value < 0 || *value >= 100) {
    throw InputError{fmt::format("{} is no AQL. Write a percentage, such as 0.65.", quote(text))};
  }
  return {*value};
}

Level parse_level(const std::string& text) {
  const bool lacks_dash = text.size() == 2 && is_digit(text[1]);
  return text.empty() ? Level::two : named<Level>(lacks_dash ? fmt::format("{}-{}", text[0], text[1]) : text, "level");
}

LotStatus open_lot(Store& store, const LotRequest& request, const PanelSpec& panel) {
  if (request.full && !(request.level + request.severity).empty()) {
    throw InputError{"100 % inspection has no level and no severity."};
  }
  const auto serials = request.packing_list ? read_packing_list(request, panel) : std::vector<std::string>{};
  const auto listed = static_cast<int>(serials.size());
  const bool chosen = !request.severity.empty();
  Lot lot{
      .name = required_line(request.name, "lot's name"),
      .supplier = required_line(request.supplier, "supplier"),
      .panel = panel.name,
      .size = request.size.empty() && listed > 0 ? listed : parse_lot_size(request.size),
      .purchase_order = one_line(request.purchase_order, "purchase order"),
      .level = request.full ? std::nullopt : std::optional{parse_level(request.level)},
      .simulated = request.simulated,
      .resubmitted = request.resubmitted,
      .opened_at = utc_now(),
      .opened_by = chosen ? required_line(request.by, "name of who chose the severity") : one_line(request.by, "name"),
      .severity_reason = chosen ? required_line(request.reason, "reason for that severity") : "",
      .listed = listed,
      .classes = classes_of(request)};
  if (listed > 0 && listed != lot.size) {
    throw InputError{{request.packing_list_name},
                     fmt::format("this lists {} serials, but the lot's size is {}.", listed, lot.size)};
  }
  std::vector<LotMethod> methods;
  for (const auto& sequence : request.sequences.empty()
                                  ? std::vector{find_shipped(FileKind::sequence, "incoming").value()}
                                  : request.sequences) {
    auto method = method_of(sequence, panel);
    if (const auto [known, is_new] = lot.fingerprints.try_emplace(method.sequence, method.fingerprint); is_new) {
      lot.sequences.push_back(method.sequence);
      methods.push_back(std::move(method));
    } else if (known->second != method.fingerprint) {
      throw InputError{{sequence.name},
                       fmt::format("another of the lot's sequences is called {} too.", quote(method.sequence))};
    }
  }
  // A station that died may have left one of them decided, and not written down.
  for (const auto& earlier : open_lots_like(store, lot)) {
    settle_lot(store, earlier);
  }
  for (const auto& [defect_class, aql] : aqls_of(request)) {
    const auto severity = lot.level ? severity_for(store, lot, defect_class, request.severity) : Severity::normal;
    lot.plans.push_back({defect_class, aql, severity,
                         lot.level ? sampling_plan(lot.size, *lot.level, aql, severity) : full_plan(lot.size, aql)});
  }
  add_lot(store, lot, methods, serials);
  return settle_lot(store, lot);
}

std::vector<Ruling> make_ruling(Store& store, Ruling ruling) {
  if (ruling.run_id.empty() == ruling.lot.empty() || (ruling.kind == RulingKind::voided && ruling.run_id.empty())) {
    throw InputError{"name either a run or a lot. Only a run can be voided."};
  }
  ruling.by = required_line(ruling.by, "name of who decides");
  ruling.reason = required_line(ruling.reason, "reason");
  ruling.at = utc_now();
  std::vector<Ruling> rulings;
  if (ruling.run_id.empty()) {
    ruling.lot = lot_named(store, ruling.lot).name;
  } else {
    const auto run = store.load(store.find(ruling.run_id), false);
    ruling.run_id = run.header.id;
    ruling.lot = run.header.lot;
    rulings = run.rulings;
  }
  if (std::ranges::count(rulings, ruling.kind, &Ruling::kind) > 0) {
    throw InputError{"this run has that ruling already."};
  }
  add_ruling(store, ruling);
  if (const auto lot = find_lot(store, ruling.lot)) {
    const auto status = settle_lot(store, *lot);
    if (ruling.run_id.empty()) {
      return status.rulings;
    }
  }
  rulings.push_back(ruling);
  return rulings;
}

void require_in_lot(const Store& store, const Lot& lot, const PanelSpec& panel, const std::string& serial,
                    bool simulated) {
  if (!same_ignoring_case(lot.panel, panel.name)) {
    throw Refusal{"other_model", fmt::format("lot {} is of {}, not of {}.", quote(lot.name), lot.panel, panel.name)};
  }
  if (lot.simulated != simulated) {
    throw Refusal{
        "mixed",
        fmt::format("lot {} is {}, and this bench is not. A lot for a simulated bench is opened with --simulated.",
                    quote(lot.name), lot.simulated ? "simulated" : "real")};
  }
  if (!may_be_in(store, lot, serial)) {
    throw Refusal{"not_listed",
                  fmt::format("{} is not on the packing list of lot {}.", quote(serial), quote(lot.name))};
  }
}

}  // namespace panelqc
