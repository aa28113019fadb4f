#include "station/cli/commands/inspecting/one_panel.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/base/encoding.hpp"
#include "core/base/files.hpp"
#include "db/warm_up/audits.hpp"
#include "reports/json/json.hpp"
#include "reports/wording/text.hpp"
#include "reports/wording/wording.hpp"
#include "station/app/admission.hpp"
#include "station/app/history.hpp"
#include "station/app/inspection.hpp"
#include "station/app/lots.hpp"
#include "station/app/proving.hpp"
#include "station/app/reporting.hpp"
#include "station/app/warm_up_models.hpp"
#include "station/around/station_steps.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/console.hpp"
#include "station/cli/common/secrets.hpp"
#include "station/safety/log.hpp"
#include "station/site/planning.hpp"

namespace panelqc {
namespace {

// Better now than after half an hour.
void warn(const Message& warning) {
  print_error(fmt::format("Warning: {}\n", MessageCatalogue::of_terminal().word(warning)));
}

// `said` are the warnings of its admission.
void warn_of(const std::vector<Message>& said, const Entry& entry) {
  const auto* const note = std::get_if<Note>(&entry);
  if (note != nullptr && std::ranges::count(said, note->message.code, &Message::code) == 0 &&
      (note->kind == NoteKind::history ||
       (note->kind == NoteKind::deviation && (note->subject == "lot" || note->subject == "plant")))) {
    warn(note->message);
  } else if (note != nullptr && note->kind == NoteKind::condition && note->subject == early_pass_subject) {
    print_error(MessageCatalogue::of_terminal().word(note->message) + "\n");
  }
}

void warn_of_suspension(const Store& store, const RunHeader& run) {
  const int number = model_suspended_by(store, run.id);
  if (number == 0) {
    return;
  }
  const auto stored = load_model(store, number);
  std::vector<std::string> serials;
  std::ranges::transform(suspects_of(store, ModelScope::of(run)), std::back_inserter(serials), &RunHeader::serial);
  warn(joined({stored.suspension(), serials.empty()
                                        ? Message{}
                                        : coded("model_suspects", "These passed early since its last good audit: {}.",
                                                fmt::join(serials, ", "))}));
}

// A lot of a part has its own panel file, with the plan's cosmetic standard.
PanelSpec panel_for(const OnePanel& asked, const Context& context) {
  auto panel = open_panel(context, asked.files.panel);
  if (!asked.lot.empty() && std::filesystem::exists(context.db)) {
    const Store store{context.db, Store::Open::existing};
    if (const auto lot = find_lot(store, std::string{trim(asked.lot)});
        lot && !lot->part.empty() && same_ignoring_case(lot->panel, panel.name)) {
      return load_panel(pinned_file(store, *lot, lot->sequences.front(), FileKind::panel).value());
    }
  }
  return panel;
}

}  // namespace

void PlanFlags::declare(Flags& flags, std::string_view waived_by) {
  flags.add("--panel", &panel, "A shipped panel (see `panelqc spec`), or a file",
            {.required = true, .waived_by = waived_by});
  declare_bench(flags, bench, waived_by);
  declare_assignments(flags, "--set", parameters, "Set a parameter of the sequence, as in warm_up=10min");
  declare_slot(flags, slot);
}

void OnePanel::declare(Flags& flags, std::string_view waived_by) {
  files.declare(flags, waived_by);
  flags.add("--serial", &serial, "The panel's serial number", {.required = true, .waived_by = waived_by});
  flags.add("--lot", &lot, "The lot that it came in");
  flags.add("--operator", &operator_name, "Who is testing it");
  flags.add("--credit", &credit, "How long it has just been lit on an ageing rack, as in 25min");
  flags.add("--written-order", &written_order, "Take each step and each reading as it is written");
  flags.database();
  flags.reports();
  simulation.declare(flags);
}

Finished inspect_at(Site& site, Plan& plan, const OnePanel& asked, const Context& context,
                    const std::stop_token& stop) {
  require_well_formed(asked.serial, asked.lot, plan.panel);
  std::vector<Attachment> attachments;
  for (const std::filesystem::path file : asked.attachments) {
    attachments.push_back(
        {one_line(file.filename().string(), "attachment's name"), read_file(file, largest_attachment)});
  }
  require_writable(context.reports);
  Store store{context.db, asked.continues.empty() ? Store::Open::or_create : Store::Open::existing};
  auto [labels, label, warnings] = admit(store,
                                         {asked.serial, asked.lot, credentials_for(store, asked.operator_name),
                                          asked.purpose, OnDoubt::warn, context.settings.plant},
                                         {&plan, 1});
  labels.attachments = std::move(attachments);
  close_interrupted_runs(site, plan.bench, store);
  const auto interrupted =
      asked.continues.empty() ? RunRecord{} : prepare_to_continue(asked.continues, plan, labels, store);
  Console console;
  Station station{site, console, store, {}, stop};
  station.goes_step_by_step = asked.goes_step_by_step;
  if (asked.shows_progress) {
    station.show = [&](const Progress& progress) { console.show(progress); };
    station.found = std::bind_front(warn_of, warnings);
    std::ranges::for_each(warnings, warn);
    if (!labels.lot.empty() && recent_lots(store, 1).empty()) {
      print_error(fmt::format("Warning: no lot {} has been opened, so that is only a label. See `panelqc lot open`.\n",
                              quote(labels.lot)));
    }
  }
  if (console.is_scripted() && (site.is_real() || asked.asks_person) && plan.yields.contains("total_dots")) {
    labels.notes.push_back(
        {NoteKind::deviation, "operator",
         coded("defects_scripted",
               "The answers on defects came from a file or a pipe, so nobody need have looked at the patterns.")});
  }
  const PanelId panel{plan.panel.name, labels.serial, plan.bench.simulated};
  const bool was_to_be_kept_apart = plan.after && must_be_kept_apart(store, PanelLedger{store, panel},
                                                                     find_lot(store, labels.lot), labels.plant_answer);
  Finished finished{inspect(plan, run_before(plan, labels, station), station, interrupted)};
  for (const auto& abuse : site.abuses(plan.bench.slot)) {
    print_error(fmt::format("The simulated panel was abused: {}.\n", abuse));
  }
  if (plan.after) {
    const auto& outcome = finished.record.outcome;
    const bool is_barred =
        outcome.verdict == Verdict::pass && is_barred_despite_a_pass(PanelLedger{store, panel}.standing());
    finished.after_fault =
        run_after(plan, labels, {&finished.record, 1}, outcome, was_to_be_kept_apart || is_barred, station);
  }
  if (!finished.after_fault.empty()) {
    warn(finished.after_fault);
  }
  finished.reports = write_run_reports(finished.record, context.reports, context.settings.branding);
  warn_of_suspension(store, finished.record.header);
  if (const auto lot = find_lot(store, labels.lot); lot && asked.shows_progress) {
    print_error(lot_line(lot_status(store, *lot)) + "\n");
  }
  return finished;
}

Finished inspect_one(const OnePanel& asked, const Context& context, const std::stop_token& stop) {
  const auto& files = asked.files;
  const auto sequence =
      asked.purpose == RunPurpose::commissioning ? commissioning_sequence() : open_sequence(context, files.sequence);
  auto plan = plan_for(sequence, panel_for(asked, context), open_bench(files.bench).in_slot(files.slot),
                       assignments(files.parameters, "--set"),
                       asked.written_order || asked.goes_step_by_step ? Order::written : Order::planned);
  plan.credit = parse_credit(asked.credit);
  plan.looks = asked.early_pass ? Looks::to_pass_early : Looks::where_free;
  if (asked.goes_step_by_step) {
    plan.looks = Looks::never;
  }
  auto simulation = asked.simulation.read(plan.bench, plan.panel);
  simulation.specimen.lit_before = plan.credit;
  simulation.asks_person = asked.asks_person;
  return inspect_at(*open_site(plan.bench, &plan.panel, simulation, stop), plan, asked, context, stop);
}

Exit print_run(const Finished& finished, const Context& context) {
  const auto& [record, reports, after_fault] = finished;
  if (context.json) {
    print(run_json(record, reports, after_fault) + "\n");
    if (!record.outcome.error.empty()) {
      print_error(record.outcome.error.text + "\n");
    }
  } else {
    const bool interrupted = record.outcome.verdict == Verdict::error || record.outcome.verdict == Verdict::aborted;
    print("\n" + run_text(record));
    if (!reports.empty()) {
      print(fmt::format("Report: {}\n", reports.front().string()));
    }
    if (interrupted && record.endured.of > 0) {
      print(fmt::format("To go on, run it again with --continue {}\n", record.header.id.substr(0, 8)));
    }
  }
  return exit_for(record.outcome.verdict);
}

Exit exit_for(Verdict verdict) {
  constexpr std::array exits{Exit::pass, Exit::fail, Exit::error, Exit::aborted};
  return exits.at(static_cast<std::size_t>(verdict));
}

}  // namespace panelqc
