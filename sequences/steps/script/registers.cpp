#include <numeric>

#include "core/panel_file/panel_sections.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

const BusSpec& bus_of(const PanelSpec& panel, const Fields& arguments) {
  if (!panel.bus) {
    arguments.node().fail(coded("panel_has_no_bus", "the file of {} has no bus.", panel.name));
  }
  return *panel.bus;
}

Step make_read_register(const Fields& arguments, PlanningContext& planning) {
  const auto command = read_harmless_bytes(arguments.get("command"), bus_of(planning.panel, arguments));
  const auto name = arguments.get("name").identifier();
  const std::size_t count = arguments.find("count") != nullptr ? arguments.get("count").integer(1, 6) : 1;
  planning.declared[name] = std::nullopt;
  const auto run = [=](Workbench& work) {
    const auto bytes = work.power.read_register(command, count, work.stop);
    work.assign(
        name, std::accumulate(bytes.begin(), bytes.end(), 0.0, [](double sum, int byte) { return 256 * sum + byte; }));
    return Findings{.notes = {{NoteKind::condition, "Register",
                               verbatim(fmt::format("{}: {}", spaced_hex(command), spaced_hex(bytes)))}}};
  };
  return {.title = "read_register", .roles = {Role::bus}, .run = run};
}

// The station cannot know what a command does, so any may burn unless the panel file says that it does not.
Step make_write_register(const Fields& arguments, PlanningContext& planning) {
  const auto bytes = read_bus_bytes(arguments.get("bytes"));
  if (!bus_of(planning.panel, arguments).is_volatile(bytes) && !arguments.flag("may_burn")) {
    arguments.get("bytes").fail(coded("command_may_burn",
                                      "the panel file does not list this command as volatile, so it may burn one-time "
                                      "memory. If it is meant to, write may_burn: true."));
  }
  const auto run = [=](Workbench& work) {
    work.journal.note({NoteKind::deviation, "register",
                       coded("register_written", "The sequence wrote {} to the panel, beyond its initialisation.",
                             spaced_hex(bytes))});
    work.journal.commit();
    work.power.write_register(bytes, work.stop);
    work.optics.forget_readings();
    work.optics.settle_again();
    return Findings{};
  };
  return {.title = "write_register", .roles = {Role::bus}, .freedom = Freedom::once, .run = run};
}

}  // namespace

StepKind read_register_kind() {
  return {.name = "read_register",
          .purpose = "Reads a register of the panel's controller into a variable, with its first byte as the highest.",
          .arguments = {{"command", "The bytes that ask for it, in hex."},
                        {"count", "From 1 byte, the default, to 6."},
                        {"name", "The variable."}},
          .make = make_read_register};
}

StepKind write_register_kind() {
  return {.name = "write_register",
          .purpose = "Writes to the panel's controller. That is a deviation, since it may change what the panel shows.",
          .arguments = {{"bytes", "The command and its parameters, in hex."},
                        {"may_burn", "`true` allows a command that the panel file does not list as volatile."}},
          .make = make_write_register};
}

}  // namespace panelqc
