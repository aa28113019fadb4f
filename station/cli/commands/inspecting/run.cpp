#include "core/base/encoding.hpp"
#include "core/base/files.hpp"
#include "station/cli/commands/inspecting/one_panel.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/command.hpp"
#include "station/safety/signals.hpp"
#include "station/site/planning.hpp"
#include "station/site/site.hpp"

namespace panelqc {
namespace {

// What the command line names takes the place of what the recording has, so that a mended file can be tried.
Finished replay_one(const std::string& file, OnePanel asked, const Context& context, const std::stop_source& stop) {
  auto recording = parse_recording(decode_text(read_file(file, 4 * longest_traffic)), file);
  const auto source = [&](FileKind kind, const std::string& named) {
    return named.empty() ? recording.source(kind) : open_source(kind, located(context, kind, named));
  };
  if (asked.files.parameters.empty()) {
    asked.files.parameters = recording.parameters;
  }
  if (asked.serial.empty()) {
    asked.serial = "REPLAY";
  }
  auto bench = load_bench(source(FileKind::bench, asked.files.bench));
  bench.pretence = Pretence::replay;
  auto plan = plan_for(
      source(FileKind::sequence, asked.files.sequence), load_panel(source(FileKind::panel, asked.files.panel)), bench,
      assignments(asked.files.parameters, "--set"), recording.order_is_written ? Order::written : Order::planned);
  if (plan.bench.slots) {
    throw InputError{
        {file},
        coded("replay_of_shared_run", "a run that shared its instruments with other slots cannot be replayed.")};
  }
  if (plan.roles.contains(Role::camera)) {
    throw InputError{
        {file}, coded("replay_of_pictures", "a recording has no pictures, so a run with a camera cannot be replayed.")};
  }
  if (recording.ends_at_a_look) {
    throw InputError{
        {file},
        coded("replay_of_early_pass", "a recording has no warm-up model, so an early pass cannot be replayed.")};
  }
  plan.credit = recording.credit;
  plan.looks = recording.has_looks ? Looks::always : Looks::never;
  plan.bench.simulated = true;
  plan.bench.required = {};
  plan.deviations.push_back({NoteKind::deviation, "replay", coded("replayed", "This is a replay of {}.", file)});
  return inspect_at(*replayed_site(std::move(recording.events), file, stop), plan, asked, context, stop.get_token());
}

class RunCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("SEQUENCE", &asked_.files.sequence, "A shipped sequence, such as incoming, or a file",
              {.required = true, .waived_by = "--replay"});
    asked_.declare(flags, "--replay");
    flags.add("--continue", &asked_.continues, "The id of an interrupted endurance run to go on from");
    flags.add("--replay", &recording_, "Run from a recording, which has its own sequence, panel and bench",
              {.excludes = {"--continue"}});
    flags.add("--attach", &asked_.attachments, "A file to keep with the run, such as a photograph, of 8 MiB at most");
    flags.add("--early-pass", &asked_.early_pass,
              "End the warm-up once an approved model is sure that the panel passes", {.excludes = {"--replay"}});
    flags.add("--step", &asked_.goes_step_by_step, "Stop before each step, and show the variables",
              {.excludes = {"--replay", "--early-pass"}});
    flags.add("--trial", &is_trial_, "Make an engineering trial, which needs no approved files and counts for nothing",
              {.excludes = {"--lot", "--early-pass"}});
    flags.add("--ask", &asked_.asks_person, "On the simulated bench, answer the operator's questions yourself");
  }

  Exit run(const Context& context) override {
    asked_.purpose = is_trial_ ? RunPurpose::trial : RunPurpose::inspection;
    const StopOnSignal signals;
    return print_run(recording_.empty() ? inspect_one(asked_, context, signals.token())
                                        : replay_one(recording_, asked_, context, signals.source()),
                     context);
  }

private:
  OnePanel asked_;
  std::string recording_;
  bool is_trial_{};
};

}  // namespace

CommandKind run_command() { return {"run", "Inspect one panel", std::make_shared<RunCommand>()}; }

}  // namespace panelqc
