#include "instruments/sim/faults.hpp"

#include "instruments/drivers.hpp"

namespace panelqc::sim {
namespace {

// A SCPI instrument refuses a setting without a word.
std::string refusal(const InstrumentConfig& instrument, std::string_view command) {
  const std::map<Role, std::string> words{
      {Role::meter, "ER99\r"},      {Role::generator, "Execution error: 2000\r\n\r\nR:\\>"},
      {Role::stage, "error:9\r\n"}, {Role::tilt, "@01 1 RJ IDLE -- AGAIN\r\n"},
      {Role::gpio, "?\n\r>"},       {Role::climate, "\n"}};
  if (words.contains(instrument.role)) {
    return words.at(instrument.role);
  }
  return contains(command, "?") ? "Command error\n" : "";
}

// Just past the deadline that the drivers give that kind of command.
Seconds lateness(const InstrumentConfig& instrument, std::string_view command) {
  if (instrument.role == Role::meter && (command.starts_with("MES") || command == "ZRC")) {
    return 30.2s;
  }
  return command == ":WAV:DATA?" ? 15.2s : 2.2s;
}

}  // namespace

const Names& fault_names() {
  static const Names names{"unheard", "silence", "late", "split", "noise", "endless", "drop", "error", "power_cycle"};
  return names;
}

Reply suffer(FaultKind kind, const InstrumentConfig& instrument, std::string_view command,
             const std::function<Reply()>& carry_out) {
  switch (kind) {
    case FaultKind::unheard:
      return {};
    case FaultKind::error:
      return {refusal(instrument, command)};
    case FaultKind::power_cycle:
      return {.delivery = Delivery::loses_power};
    default:
      break;
  }
  auto reply = carry_out();
  switch (kind) {
    case FaultKind::silence:
      return {};
    case FaultKind::late:
      reply.delay = lateness(instrument, command);
      return reply;
    case FaultKind::noise:
      return {reply.bytes.empty() ? "" : "\x07~" + reply.bytes};
    case FaultKind::split:
      return {.bytes = reply.bytes, .delivery = Delivery::in_pieces};
    case FaultKind::endless:
      return {.delivery = Delivery::endless};
    default:
      return {.delivery = Delivery::hangs_up};
  }
}

}  // namespace panelqc::sim
