#include "station/app/lots.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <random>
#include <set>

#include <fmt/format.h>

#include "core/base/clock.hpp"
#include "core/base/encoding.hpp"
#include "core/panel/keys.hpp"
#include "db/lots/dispositions.hpp"
#include "db/lots/packing_lists.hpp"
#include "formats/packing_list/packing_list.hpp"
#include "sequences/plan/plan.hpp"
#include "station/specification/controlled_files.hpp"

namespace panelqc {
namespace {

struct PackingList : ListedSerials {
  ListVersion version;
};

std::string digest_of_boxes(const ListedSerials& listed) {
  std::set<std::string> pairs;
  for (std::size_t place = 0; place < listed.serials.size(); ++place) {
    pairs.insert(upper(listed.serials[place]) + "\t" + listed.box_of(place));
  }
  return sha256_of(fmt::to_string(fmt::join(pairs, "\n")));
}

PackingList list_in(const LotRequest& request, const LabelRule& rule, const std::string& by) {
  auto [listed, guesses] = read_packing_list(request.packing_list.value(), rule);
  const auto& serials = listed.serials;
  const auto count = static_cast<int>(serials.size());
  ListVersion version{.file = decode_text(request.packing_list.value().name),
                      .listed = count,
                      .first = serials.front(),
                      .last = serials.back(),
                      .guesses = texts_of(guesses),
                      .how_read = joined(guesses),
                      .by = by,
                      .at = utc_now(),
                      .size_before = count,
                      .boxes = digest_of_boxes(listed)};
  return {std::move(listed), std::move(version)};
}

// As many as the largest sample that is not the whole lot. Those in `kept` have been drawn before.
std::vector<ListedPanel> draw_sample(const Lot& lot, const PackingList& list, std::vector<ListedPanel> kept) {
  std::size_t wanted = 0;
  for (const auto& rule : lot.plans) {
    wanted = std::max<std::size_t>(wanted, rule.plan.sample_size < lot.size ? rule.plan.sample_size : 0);
  }
  std::vector<std::size_t> places(list.serials.size());
  std::iota(places.begin(), places.end(), 0);
  std::random_device entropy;
  std::seed_seq seed{entropy(), entropy(), entropy(), entropy()};
  std::ranges::shuffle(places, std::mt19937_64{seed});
  std::set<std::string> taken;
  std::ranges::transform(kept, std::inserter(taken, taken.end()),
                         [](const ListedPanel& panel) { return upper(panel.serial); });
  for (auto place = places.begin(); place != places.end() && kept.size() < wanted; ++place) {
    if (!taken.contains(upper(list.serials[*place]))) {
      kept.push_back({list.serials[*place], list.box_of(*place)});
    }
  }
  return kept;
}

void require_size(const ListVersion& list, int size, std::string_view advice) {
  if (list.listed != size) {
    throw InputError{
        {list.file},
        joined({coded("list_size_differs", "this lists {} serials, from {} to {}, but the lot's size is {}.",
                      list.listed, list.first, list.last, size),
                verbatim(trim(advice)), list.how_read})};
  }
}

std::vector<ClassPlan> rules_of(const LotRequest& request) {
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
  std::vector<ClassPlan> rules;
  std::ranges::transform(aqls, std::back_inserter(rules), [&](const auto& aql) {
    return ClassPlan{.defect_class = aql.first, .aql = aql.second, .scheme = request.full ? Scheme::all : Scheme::aql};
  });
  return rules;
}

std::map<std::string, DefectClass> classes_of(const LotRequest& request) {
  std::map<std::string, DefectClass> classes;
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

// Where only the boxes change, the draw stands. Otherwise its untested part is drawn again, so that each serial on the
// new list has its chance. The boxes are the new list's.
std::vector<ListedPanel> still_drawn(const Store& store, const LotStatus& status, const PackingList& list) {
  std::map<std::string, std::string> boxes;
  for (std::size_t place = 0; place < list.serials.size(); ++place) {
    boxes[upper(list.serials[place])] = list.box_of(place);
  }
  const auto before = listed_serials(store.connection(), status.lot.name);
  const bool has_same_serials = before.size() == boxes.size() && std::ranges::all_of(before, [&](const auto& serial) {
                                  return boxes.contains(upper(serial));
                                });
  std::vector<ListedPanel> kept;
  for (const auto& drawn : status.lists.empty() ? std::vector<ListedPanel>{} : status.lists.back().drawn) {
    if (const auto box = boxes.find(upper(drawn.serial));
        box != boxes.end() && (has_same_serials || status.holding.find(drawn.serial) != nullptr)) {
      kept.push_back({drawn.serial, box->second});
    }
  }
  return kept;
}

Severity severity_for(const Store& store, const Lot& lot, const ClassPlan& rule, const std::string& chosen) {
  const auto due = next_severity(past_lots(store, lot, rule));
  const auto severity = chosen.empty() ? due : named<Severity>(chosen, "severity");
  if (!due && severity != Severity::tightened) {
    throw Refusal{coded("discontinued",
                        "five lots of {} from {} failed tightened inspection, so sampling is discontinued. After "
                        "corrective action, choose the severity tightened, with your name and the reason.",
                        lot.panel, quote(lot.supplier))};
  }
  return severity.value();
}

// The plan's classes come before those of the panel's cosmetic standard, and the usual ones come last.
std::map<std::string, DefectClass> classes_in(const InspectionPlan& plan) {
  auto classes = usual_classes(step_keys());
  for (const auto& rule : plan.panel.standard.rules) {
    classes[rule.key.name] = rule.key.defect_class;
  }
  for (const auto& [key, defect_class] : plan.classes) {
    classes[key] = defect_class;
  }
  return classes;
}

std::set<Basis> bases_of(const LotRequest& request, const InspectionPlan& plan) {
  auto bases = plan.bases;
  for (const auto& text : request.bases) {
    bases.insert(read_allowed_basis(Node::of_text(text, {"allow"})));
  }
  return bases;
}

LotStatus open_by(Store& store, const LotRequest& request, const InspectionPlan& plan, const Credentials& by) {
  const bool chooses = !request.severity.empty() || request.resubmitted || request.early_pass || !request.bases.empty();
  const auto opener =
      signed_by(store, by, plan.is_in_library && !chooses ? Action::open_lot_by_plan : Action::open_lot);
  for (const auto* text : {&request.name, &request.reason, &request.supplier}) {
    refuse_badge_within(store, *text);
  }
  const auto& panel = plan.panel;
  auto list = request.packing_list ? list_in(request, panel.label, opener.name) : PackingList{};
  const int listed = list.version.listed;
  const bool chosen = !request.severity.empty();
  Lot lot{.name = required_name(request.name, "lot's name"),
          .supplier = required_name(plan.supplier, "supplier"),
          .panel = panel.name,
          .size = request.size.empty() && listed > 0 ? listed : parse_lot_size(request.size),
          .level = std::ranges::count(plan.rules, Scheme::aql, &ClassPlan::scheme) > 0 ? std::optional{plan.level}
                                                                                       : std::nullopt,
          .simulated = request.simulated,
          .resubmitted = request.resubmitted,
          .opened_at = utc_now(),
          .opened_by = chosen ? required_line(opener.name, "name of who chose the severity") : opener.name,
          .severity_reason = chosen ? required_line(request.reason, "reason for that severity") : "",
          .listed = listed,
          .classes = classes_in(plan),
          .part = plan.part,
          .allows_early_pass = request.early_pass || plan.early_pass,
          .allowed_bases = bases_of(request, plan),
          .own_samples = plan.own_samples};
  each_detail(lot, [&](const Field& field, std::string& text) {
    if (const auto given = request.details.find(std::string{field.column}); given != request.details.end()) {
      refuse_badge_within(store, given->second);
      text = one_name(given->second, lower(field.label));
    }
  });
  if (listed > 0) {
    require_size(list.version, lot.size, "");
  }
  std::vector<LotMethod> methods;
  for (const auto& sequence :
       plan.sequences.empty() ? std::vector{find_shipped(FileKind::sequence, "incoming").value()} : plan.sequences) {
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
  require_approved(store, methods, plan.text);
  // A station that died may have left an earlier lot decided, and not written down.
  for (const auto& earlier : open_lots_like(store, lot)) {
    settle_lot(store, earlier);
  }
  for (auto rule : plan.rules) {
    rule.severity = rule.is_switched() ? severity_for(store, lot, rule, request.severity) : Severity::normal;
    rule.plan = plan_for(lot, rule);
    lot.plans.push_back(rule);
  }
  list.version.drawn = draw_sample(lot, list, {});
  // To open a delivery that was stopped under a new name would be a way round `--resubmitted`.
  const auto vet = [&](const LotStatus& status) {
    if (status.has_stopped_panels && opener.role < role_for(Action::open_lot)) {
      throw Denial{joined(
          {coded("stopped_panels_need_engineer", "only an engineer can open this lot."), joined(status.alerts)})};
    }
  };
  return add_lot(store, lot, methods, list.serials, listed > 0 ? std::optional{list.version} : std::nullopt, plan.text,
                 vet);
}

}  // namespace

std::optional<SealNumber> parse_version(const std::string& text) {
  return text.empty()
             ? std::nullopt
             : std::optional{SealNumber{Node::of_text(text, {"version"}).integer(0, std::numeric_limits<int>::max())}};
}

int parse_lot_size(const std::string& text) {
  return Node::of_text(text, {"the lot's size"}).integer(1, 1'000'000'000);
}

LotStatus open_lot(Store& store, const LotRequest& request, const PanelSpec& panel, const Credentials& by) {
  if (request.full && !(request.level + request.severity).empty()) {
    throw InputError{coded("full_inspection_level", "100 % inspection has no level and no severity.")};
  }
  return open_by(store, request,
                 {.supplier = request.supplier,
                  .panel = panel,
                  .sequences = request.sequences,
                  .level = parse_level(request.level),
                  .rules = rules_of(request),
                  .classes = classes_of(request)},
                 by);
}

LotStatus open_lot(Store& store, const LotRequest& request, const InspectionPlan& plan, const Credentials& by) {
  if (request.full || !request.level.empty() || !request.aqls.empty() || !request.classes.empty() ||
      !request.sequences.empty()) {
    throw InputError{coded("plan_decides",
                           "the part's inspection plan gives the panel, the sequences, the classes and the sampling.")};
  }
  return open_by(store, request, plan, by);
}

std::optional<Source> pinned_file(const Store& store, const Lot& lot, const std::string& sequence, FileKind kind) {
  const auto bundle = std::make_shared<const std::vector<Source>>(pinned_sources(store, lot, sequence));
  const auto first = std::ranges::find(*bundle, kind, &Source::kind);
  return first != bundle->end()
             ? std::optional{Source{.kind = kind, .name = first->name, .text = first->text, .bundle = bundle}}
             : std::nullopt;
}

LotStatus correct_packing_list(Store& store, const LotRequest& request, const Credentials& by) {
  const auto name = required_line(signed_by(store, by, Action::correct_list).name, "name of who corrects the list");
  refuse_badge_within(store, request.reason);
  auto lot = lot_named(store, request.name);
  auto list = list_in(request, label_rule_of(store, lot), name);
  auto& version = list.version;
  version.reason = required_line(request.reason, "reason");
  if (!request.size.empty()) {
    lot.size = parse_lot_size(request.size);
  }
  require_size(version, lot.size,
               request.size.empty() ? "If the size was wrong too, give the right one with --size. " : "");
  for (auto& of_class : lot.plans) {
    of_class.plan = plan_for(lot, of_class);
  }
  const auto status = lot_status(store, lot_named(store, lot.name));
  require_version(status, parse_version(request.version));
  version.drawn = draw_sample(lot, list, still_drawn(store, status, list));
  return correct_list(store, lot, list.serials, std::move(version));
}

LabelRule label_rule_of(const Store& store, const Lot& lot) {
  auto source = pinned_file(store, lot, lot.sequences.front(), FileKind::panel);
  if (!source) {
    source = find_shipped(FileKind::panel, lot.panel);
  }
  return source ? load_panel(*source).label : LabelRule{};
}

}  // namespace panelqc
