#include "station/app/admission.hpp"

#include <algorithm>
#include <limits>

#include <fmt/format.h>

#include "core/base/encoding.hpp"
#include "core/scan/scan.hpp"
#include "db/lots/lots.hpp"
#include "db/plant/enquiries.hpp"
#include "station/app/proving.hpp"
#include "station/app/readiness.hpp"
#include "station/specification/controlled_files.hpp"

namespace panelqc {
namespace {

std::vector<Note> notes_on_label(const ScannedLabel& label, const PanelSpec& panel) {
  std::vector<Note> notes;
  if (!label.part_number.empty() && !label.fits) {
    throw Refusal{coded("other_part", "this label is of part {}, but {} is {}.", label.part_number, panel.name,
                        joined({panel.label.part_numbers.begin(), panel.label.part_numbers.end()}, " or "))};
  }
  if (!label.part_number.empty()) {
    notes.push_back({NoteKind::condition, "Dell part number",
                     verbatim(std::string{trim(label.part_number + " " + label.revision)})});
  }
  if (label.is_engineering_sample()) {
    notes.push_back({NoteKind::deviation, "revision",
                     coded("engineering_sample", "Revision {} is an engineering sample.", label.revision)});
  }
  return notes;
}

// A scanner types into whatever has the focus.
Message why_no_name(const Labels& labels, const PanelSpec& panel) {
  const auto& name = labels.operator_name;
  const bool is_label = !name.empty() && ((!panel.label.takes_any() && panel.label.fits(name)) ||
                                          (labels.serial.size() > 5 && contains(upper(name), upper(labels.serial))));
  return is_label ? coded("operator", "the operator's name, {}, is a panel's label.", quote(name)) : Message{};
}

Message why_no_label(const ScannedLabel& label, const PanelSpec& panel) {
  return label.fits ? Message{}
                    : coded("label", "{} is no label of {}. One looks like {}.", quote(label.serial), panel.name,
                            panel.label.example(123));
}

bool has_counted(const Lot& lot, const PanelLedger& ledger) {
  return std::ranges::any_of(ledger.runs(), [&](const LedgerRun* run) { return counts_for(lot, *run, ledger.runs()); });
}

// Why that panel cannot be one of the lot's. A large lot is worked out only where a cheap look leaves a doubt.
Message why_not_of_lot(const Store& store, const Lot& lot, const std::string& serial, const PanelLedger& ledger) {
  if (has_counted(lot, ledger)) {
    return {};
  }
  if (const auto* other = passed_for_other_supplier(lot, ledger.runs(), std::numeric_limits<std::int64_t>::max())) {
    return coded(
        "other_supplier",
        "{} has passed in lot {} of {}, so it cannot count for lot {} of {}. If that run was a mistake, void it.",
        quote(serial), quote(other->lot), other->supplier, quote(lot.name), lot.supplier);
  }
  if (lot.listed == 0 && serials_run_for(store, lot) >= lot.size &&
      std::ssize(lot_status(store, lot).all_panels()) >= lot.size) {
    return coded("lot_full", "lot {} has {} panels, and that many other serials have been tested in it.",
                 quote(lot.name), lot.size);
  }
  return {};
}

Message why_not_drawn(const Store& store, const Lot& lot, const std::string& serial, const PanelLedger& ledger) {
  const auto brief = lot_in_brief(store, lot);
  if (brief.decision != Acceptance::open || brief.is_sorted || has_counted(lot, ledger) ||
      !is_passed_over(store, lot, serial)) {
    return {};
  }
  const auto to_fetch = lot_status(store, lot).to_fetch;
  return to_fetch.empty() ? Message{}
                          : coded("not_drawn", "{} was not drawn for the sample. The next one is {}.", quote(serial),
                                  to_fetch.front().serial);
}

// A failed panel must not come back as a new one because the desktop's keyboard layout has changed.
void require_no_twin(const Store& store, const PanelId& panel) {
  for (const auto& twin : twins_by_layout(panel.serial)) {
    if (PanelLedger{store, {panel.model, twin, panel.simulated}}.standing().standing >= Standing::suspect &&
        PanelLedger{store, panel}.runs().empty()) {
      throw Refusal{coded("twin_of_other_layout",
                          "{} is what another keyboard layout makes of {}, which has failed or is suspect. Give the "
                          "computer the layout that the scanner has, and scan it again.",
                          quote(panel.serial), quote(upper(twin)))};
    }
  }
}

// Whether the run would count for the lot, on a basis that the lot does not allow.
bool needs_leave(const Lot& lot, const Plan& plan) {
  const bool counts =
      std::ranges::count(lot.sequences, plan.sequence) > 0 && lot.is_its_method(plan.sequence, plan.method);
  return counts && ((plan.cuts_warm_up && !lot.allows(Basis::shortened, true)) ||
                    (plan.credit > 0s && !lot.allows(Basis::credited, true)));
}

Action action_for(RunPurpose purpose) {
  if (purpose == RunPurpose::trial) {
    return Action::run_trial;
  }
  if (purpose == RunPurpose::commissioning) {
    return Action::commission_bench;
  }
  return purpose == RunPurpose::golden_reference ? Action::record_golden : Action::test_panel;
}

std::string operator_of(Store& store, const Applicant& applicant, bool takes_leave) {
  const auto action = action_for(applicant.purpose);
  if (!takes_leave) {
    return signed_by(store, applicant.by, action).name;
  }
  try {
    const auto signer = signed_by(store, applicant.by, Action::test_on_other_basis);
    signer.require(action);
    return signer.name;
  } catch (const Denial& denial) {
    throw Denial{within(coded("basis_needs_engineer",
                              "This lot does not allow a shorter warm-up or credit for one, so an engineer must sign"),
                        denial.message())};
  }
}

}  // namespace

void require_in_lot(const Store& store, const Lot& lot, const PanelId& panel) {
  if (!same_ignoring_case(lot.panel, panel.model)) {
    throw Refusal{coded("other_model", "lot {} is of {}, not of {}.", quote(lot.name), lot.panel, panel.model)};
  }
  if (lot.simulated != panel.simulated) {
    throw Refusal{coded("mixed",
                        "lot {} is {}, and this bench is not. A lot for a simulated bench is opened with --simulated.",
                        quote(lot.name), lot.simulated ? "simulated" : "real")};
  }
  if (lot_in_brief(store, lot).state == LotState::cancelled) {
    throw Refusal{coded("lot_cancelled", "lot {} has been cancelled.", quote(lot.name))};
  }
  if (!may_be_in(store, lot, panel.serial)) {
    throw Refusal{
        coded("not_listed", "{} is not on the packing list of lot {}.", quote(panel.serial), quote(lot.name))};
  }
}

void require_well_formed(const std::string& scan, const std::string& lot, const PanelSpec& panel) {
  static_cast<void>(notes_on_label(read_scan(scan, panel.label), panel));
  static_cast<void>(one_line(lot, "lot"));
}

Admission admit(Store& store, const Applicant& applicant, std::span<const Plan> plans) {
  const auto& panel = plans.front().panel;
  const bool simulated = plans.front().bench.simulated;
  refuse_badge(store, applicant.scan);
  Admission admission{.label = read_scan(applicant.scan, panel.label)};
  const auto lot = find_lot(store, one_line(applicant.lot, "lot"));
  const bool takes_leave = lot && std::ranges::any_of(plans, [&](const Plan& plan) { return needs_leave(*lot, plan); });
  auto& labels = admission.labels;
  labels = {.serial = admission.label.serial,
            .lot = lot ? lot->name : one_name(applicant.lot, "lot"),
            .operator_name = operator_of(store, applicant, takes_leave),
            .notes = notes_on_label(admission.label, panel),
            .purpose = applicant.purpose};
  const auto& bench = plans.front().bench;
  if (applicant.purpose == RunPurpose::inspection) {
    for (const auto& plan : plans) {
      require_approved(store, plan, lot);
    }
    admission.warnings = require_ready(store, bench);
  } else if (applicant.purpose == RunPurpose::trial) {
    labels.notes.push_back(
        {NoteKind::deviation, "trial",
         coded("is_a_trial", "This is an engineering trial. It counts in no lot, and says nothing of the panel.")});
  } else if (applicant.purpose == RunPurpose::golden_check) {
    static_cast<void>(require_golden_reference(store, bench, panel.name, labels.serial));
  }

  const auto doubt = [&](Message why) {
    if (why.empty()) {
      return;
    }
    if (applicant.on_doubt == OnDoubt::refuse) {
      throw Refusal{std::move(why)};
    }
    admission.warnings.push_back(std::move(why));
  };
  doubt(why_no_name(labels, panel));
  // A simulated panel has no label, so a script may call it anything.
  if (!simulated || applicant.on_doubt == OnDoubt::refuse) {
    doubt(why_no_label(admission.label, panel));
  }
  const PanelId id{panel.name, labels.serial, simulated};
  if (!lot || lot->listed == 0) {
    require_no_twin(store, id);
  }
  if (lot) {
    require_in_lot(store, *lot, id);
    const PanelLedger ledger{store, id};
    doubt(why_not_of_lot(store, *lot, labels.serial, ledger));
    doubt(why_not_drawn(store, *lot, labels.serial, ledger));
  }
  if (!applicant.plant.empty() && applicant.purpose == RunPurpose::inspection) {
    auto reply = ask_plant(applicant.plant, store, id);
    labels.plant_answer = reply.answer;
    std::ranges::move(reply.notes, std::back_inserter(labels.notes));
  }
  return admission;
}

Message why_not_counted(const Store& store, const RunHeader& run, const std::optional<Lot>& lot,
                        const PanelLedger& ledger) {
  if (!lot) {
    std::vector<std::string> names;
    for (const auto& summary : recent_lots(store, 10)) {
      names.push_back(summary.lot.name);
    }
    return names.empty() ? Message{}
                         : coded("lot_not_opened", "no lot {} has been opened. {}", quote(run.lot),
                                 suggest(run.lot, {names.begin(), names.end()}));
  }
  if (std::ranges::count(lot->sequences, run.sequence) == 0) {
    return coded("sequence_not_required", "lot {} requires {}, and not {}.", quote(lot->name),
                 fmt::join(lot->sequences, " and "), run.sequence);
  }
  if (!lot->is_its_method(run.sequence, run.method)) {
    return coded("other_method", "lot {} was opened with another panel file, or another {} or parameters of it.",
                 quote(lot->name), run.sequence);
  }
  return why_not_of_lot(store, *lot, run.serial, ledger);
}

}  // namespace panelqc
