#include "station/app/lots.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "core/base/clock.hpp"
#include "core/base/encoding.hpp"
#include "core/packing_list/packing_list.hpp"
#include "core/panel/keys.hpp"
#include "core/table/cell_numbers.hpp"
#include "sequences/plan/plan.hpp"

namespace panelqc {
namespace {

struct PackingList {
  std::vector<std::string> serials;
  ListVersion version;
};

PackingList list_in(const LotRequest& request, const LabelRule& rule) {
  auto [serials, guesses] = read_packing_list(request.packing_list.value(), rule);
  const auto count = static_cast<int>(serials.size());
  ListVersion version{.file = decode_text(request.packing_list.value().name),
                      .listed = count,
                      .first = serials.front(),
                      .last = serials.back(),
                      .guesses = std::move(guesses),
                      .by = one_line(request.by, "name"),
                      .at = utc_now(),
                      .size_before = count};
  return {std::move(serials), std::move(version)};
}

// As it was when the lot was opened. Of a lot from before database format 5, only the model's name is known.
LabelRule label_rule_of(const Store& store, const Lot& lot) {
  const auto pinned = std::make_shared<const std::vector<Source>>(pinned_sources(store, lot, lot.sequences.front()));
  auto source = find_shipped(FileKind::panel, lot.panel);
  if (const auto found = std::ranges::find(*pinned, FileKind::panel, &Source::kind); found != pinned->end()) {
    source = Source{.kind = found->kind, .name = found->name, .text = found->text, .bundle = pinned};
  }
  return source ? load_panel(*source).label : LabelRule{};
}

void require_size(const ListVersion& list, int size, std::string_view advice) {
  if (list.listed != size) {
    throw InputError{
        {list.file},
        joined({coded("list_size_differs", "this lists {} serials, from {} to {}, but the lot's size is {}.",
                      list.listed, list.first, list.last, size),
                verbatim(trim(fmt::format("{}{}", advice, fmt::join(list.guesses, " "))))})};
  }
}

std::map<DefectClass, Percent> aqls_of(const LotRequest& request) {
  std::map<DefectClass, Percent> aqls;
  for (const auto& text : request.aqls) {
    const auto parts = split(text, '=');
    const auto defect_class =
        parts.size() == 2 ? named<DefectClass>(std::string{trim(parts[0])}, "aql") : DefectClass::major;
    if (!aqls.emplace(defect_class, parse_aql(parts.size() == 2 ? parts[1] : text)).second) {
      throw InputError{coded("aql_twice", "there are two AQLs for {} defects.", name_of(defect_class))};
    }
  }
  if (aqls.empty() && !request.full) {
    throw InputError{coded("aql_missing", "a lot needs an AQL, or else 100 % inspection.")};
  }
  aqls.try_emplace(aqls.empty() ? DefectClass::major : aqls.begin()->first);
  return aqls;
}

std::map<std::string, DefectClass> classes_of(const LotRequest& request) {
  auto classes = usual_classes(step_keys());
  for (const auto& text : request.classes) {
    const auto parts = split(text, '=');
    const auto key = lower(trim(parts.front()));
    if (parts.size() != 2 || !is_identifier(key)) {
      throw InputError{coded("class_malformed", "{} must be a key and its class, as in contrast=minor.", quote(text))};
    }
    classes[key] = named<DefectClass>(std::string{trim(parts[1])}, "class");
  }
  return classes;
}

Severity severity_for(const Store& store, const Lot& lot, DefectClass defect_class, const std::string& chosen) {
  const auto due = next_severity(past_lots(store, lot, defect_class));
  const auto severity = chosen.empty() ? due : named<Severity>(chosen, "severity");
  if (!due && severity != Severity::tightened) {
    throw Refusal{coded("discontinued",
                        "five lots of {} from {} failed tightened inspection, so sampling is discontinued. After "
                        "corrective action, choose the severity tightened, with your name and the reason.",
                        lot.panel, quote(lot.supplier))};
  }
  return severity.value();
}

// With every panel inspected, the AQL is simply the share that may be defective.
SamplingPlan plan_for(const Lot& lot, Percent aql, Severity severity) {
  if (lot.level) {
    return sampling_plan(lot.size, *lot.level, aql, severity);
  }
  const int size = lot.size;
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
    throw InputError{coded("not_an_aql", "{} is no AQL. Write a percentage, such as 0.65.", quote(text))};
  }
  return {*value};
}

Level parse_level(const std::string& text) {
  const bool lacks_dash = text.size() == 2 && is_digit(text[1]);
  return text.empty() ? Level::two : named<Level>(lacks_dash ? fmt::format("{}-{}", text[0], text[1]) : text, "level");
}

LotStatus open_lot(Store& store, const LotRequest& request, const PanelSpec& panel) {
  if (request.full && !(request.level + request.severity).empty()) {
    throw InputError{coded("full_inspection_level", "100 % inspection has no level and no severity.")};
  }
  const auto list = request.packing_list ? list_in(request, panel.label) : PackingList{};
  const int listed = list.version.listed;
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
  if (listed > 0) {
    require_size(list.version, lot.size, "");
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
      throw InputError{
          {sequence.name},
          coded("sequence_name_twice", "another of the lot's sequences is called {} too.", quote(method.sequence))};
    }
  }
  // A station that died may have left one of them decided, and not written down.
  for (const auto& earlier : open_lots_like(store, lot)) {
    settle_lot(store, earlier);
  }
  for (const auto& [defect_class, aql] : aqls_of(request)) {
    const auto severity = lot.level ? severity_for(store, lot, defect_class, request.severity) : Severity::normal;
    lot.plans.push_back({defect_class, aql, severity, plan_for(lot, aql, severity)});
  }
  add_lot(store, lot, methods, list.serials, listed > 0 ? std::optional{list.version} : std::nullopt);
  return settle_lot(store, lot);
}

LotStatus correct_packing_list(Store& store, const LotRequest& request) {
  auto lot = lot_named(store, request.name);
  auto [serials, version] = list_in(request, label_rule_of(store, lot));
  version.by = required_line(request.by, "name of who corrects the list");
  version.reason = required_line(request.reason, "reason");
  lot.size = request.size.empty() ? lot.size : parse_lot_size(request.size);
  require_size(version, lot.size,
               request.size.empty() ? "If the size was wrong too, give the right one with --size. " : "");
  for (auto& of_class : lot.plans) {
    of_class.plan = plan_for(lot, of_class.aql, of_class.severity);
  }
  return correct_list(store, lot, serials, std::move(version));
}

std::vector<Ruling> make_ruling(Store& store, Ruling ruling) {
  if (ruling.run_id.empty() == ruling.lot.empty() || (ruling.kind == RulingKind::voided && ruling.run_id.empty())) {
    throw InputError{coded("ruling_subject", "name either a run or a lot. Only a run can be voided.")};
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
    throw InputError{coded("ruling_twice", "this run has that ruling already.")};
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
    throw Refusal{coded("other_model", "lot {} is of {}, not of {}.", quote(lot.name), lot.panel, panel.name)};
  }
  if (lot.simulated != simulated) {
    throw Refusal{coded("mixed",
                        "lot {} is {}, and this bench is not. A lot for a simulated bench is opened with --simulated.",
                        quote(lot.name), lot.simulated ? "simulated" : "real")};
  }
  if (!may_be_in(store, lot, serial)) {
    throw Refusal{coded("not_listed", "{} is not on the packing list of lot {}.", quote(serial), quote(lot.name))};
  }
}

}  // namespace panelqc
