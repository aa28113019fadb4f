#include <algorithm>
#include <charconv>

#include <fmt/format.h>

#include "core/base/encoding.hpp"
#include "instruments/protocol/scpi.hpp"
#include "sequences/step/formula.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

// Only the owner of the power may switch or set what reaches the panel.
void check_command(const Node& node, const InstrumentConfig& config) {
  const auto role = config.role;
  const auto command = upper(node.text());
  if (std::ranges::any_of(command, is_control) || (contains(command, ";") && role != Role::instrument)) {
    node.fail(coded("send_one_line", "send takes one command, on one line."));
  }
  if (role == Role::bus) {
    node.fail(coded("bus_not_by_hand",
                    "a bus must not reach a panel that is off. Use the steps read_register and write_register."));
  }
  const bool query = words(command).front().ends_with('?');
  const auto& own = config.driver->own_commands;
  if (const auto found = own.find(lower(words(command).front())); found != own.end()) {
    if (words(command).size() != (found->second ? 2 : 1)) {
      node.fail(found->second ? coded("own_command_value", "this command needs a number after its name.")
                              : coded("own_command_plain", "this command takes no value."));
    }
    return;
  }
  if (role == Role::instrument || role == Role::io || role == Role::printer) {
    return;
  }
  if (role == Role::supply && !query) {
    node.fail(coded("send_to_supply", "a supply can be sent only queries. To change a rail, use set."));
  }
  if (config.driver->described && !query) {
    node.fail(coded(
        "send_to_described",
        "an instrument that a file describes can be sent only queries, since nothing is known of its other commands."));
  }
  if ((role == Role::gpio || role == Role::relay) && !config.is_spare) {
    node.fail(coded("send_to_board",
                    "this board also drives the panel. To use a channel that is free, name it under the bench's "
                    "outputs, and use the step switch."));
  }
  if (role == Role::pwm && !query) {
    node.fail(coded("send_to_connector", "this drives the panel's connector, which is for the power sequence alone."));
  }
  if (role == Role::generator && !query && (command.starts_with("OUTG") || command.starts_with('*'))) {
    node.fail(coded("send_video_switch", "the video output is switched by the power sequence alone."));
  }
}

// A serial must not end one command and begin another.
std::string as_argument(const std::string& text) {
  if (text.find_first_of(";,?\"'^~") != std::string::npos || std::ranges::any_of(text, is_control)) {
    throw StationFault{coded("text_breaks_command", "{} cannot be part of a command.", quote(text))};
  }
  return text;
}

enum class ReplyKind { number, hex, text, list };

// The variables that a reply goes into.
class ReplyVariables {
public:
  ReplyVariables(const Fields& arguments, PlanningContext& planning) {
    const auto* const name = arguments.find("name");
    if (name == nullptr && arguments.find("as") == nullptr && arguments.find("unit") == nullptr) {
      return;
    }
    if (const auto* kind = arguments.find("as")) {
      kind_ = kind->choice<ReplyKind>({"number", "hex", "text", "list"});
    }
    const bool is_list = arguments.get("name").is_list() || kind_ == ReplyKind::list;
    for (const auto& each : is_list ? arguments.get("name").items() : std::vector{arguments.get("name")}) {
      names_.push_back(each.identifier());
      if (kind_ == ReplyKind::text) {
        planning.declare_text(names_.back());
      } else {
        const auto* const unit = arguments.find("unit");
        planning.declared[names_.back()] = unit != nullptr ? std::optional{unit->unit()} : std::nullopt;
      }
    }
  }

  // Returns whether the reply has the form that was asked for.
  [[nodiscard]] bool store(std::string_view reply, Workbench& work) const {
    auto parts = contains(reply, ",") ? split(reply, ',') : words(reply);
    if (names_.size() == 1) {
      parts = {reply};
    }
    for (std::size_t at = 0; at < names_.size() && parts.size() == names_.size(); ++at) {
      const auto part = trim(parts[at]);
      if (kind_ == ReplyKind::text) {
        const bool is_quoted = part.size() >= 2 && part.starts_with('"') && part.ends_with('"');
        work.assign_text(names_[at], decode_text(is_quoted ? part.substr(1, part.size() - 2) : part));
      } else if (const auto number = kind_ == ReplyKind::hex ? parse_hexadecimal(part) : parse_scpi_number(part)) {
        work.assign(names_[at], *number);
      } else {
        return false;
      }
    }
    return names_.empty() || (parts.size() == names_.size() && !reply.empty());
  }

  void pretend(Workbench& work) const {
    static_cast<void>(store(fmt::format("{}", fmt::join(std::vector(names_.size(), 1), ",")), work));
  }

private:
  static std::optional<double> parse_hexadecimal(std::string_view text) {
    const auto start = upper(text.substr(0, 2));
    text.remove_prefix(start == "0X" || start == "#H" ? 2 : 0);
    std::uint32_t value{};
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value, 16);
    return error == std::errc{} && end == text.end() ? std::optional<double>{value} : std::nullopt;
  }

  std::vector<std::string> names_;
  ReplyKind kind_{};
};

// An instrument with a role may have braces in its own language. They stay, unless they hold the names of variables.
std::optional<Phrase> phrase_in(const Node& command, const InstrumentConfig& config, const PlanningContext& planning) {
  try {
    return Phrase{command, planning};
  } catch (const InputError&) {
    if (is_auxiliary(config.role) || !config.driver->own_commands.empty()) {
      throw;
    }
    return std::nullopt;
  }
}

Step make_send(const Fields& arguments, PlanningContext& planning) {
  const auto& config = planning.bench.instruments[arguments.get("to").index_in(names_of(planning.bench.instruments))];
  if (!config.driver->has_address) {
    arguments.get("to").fail(coded("send_to_manual", "this instrument takes no commands."));
  }
  const auto& written = arguments.get("command");
  check_command(written, config);
  const auto phrase = phrase_in(written, config, planning);
  const ReplyVariables into{arguments, planning};
  const bool has_no_stand_in = planning.bench.pretence == Pretence::rehearsal &&
                               (is_auxiliary(config.role) || !config.driver->own_commands.empty());
  Step step{.title = "send to " + config.name, .needs = Needs::nothing, .freedom = Freedom::once};
  if (has_no_stand_in) {
    step.run = [into](Workbench& work) {
      into.pretend(work);
      return Findings{};
    };
    return step;
  }
  if (!is_auxiliary(config.role)) {
    step.roles = {config.role};
  }
  step.instruments = {config.name};
  step.run = [=, text = written.text(), where = written.where, instrument = config.name,
              role = config.role](Workbench& work) {
    const auto command = phrase ? phrase->text(work, as_argument) : text;
    check_command(Node::of_text(command, where), *work.bench.find(instrument));
    const auto reply = work.equipment.named(instrument).raw(command, work.stop);
    if (role == Role::generator && !contains(command, "?") && !command.starts_with("CMD:GET")) {
      work.optics.assume(Pattern::unknown());
    } else if (role == Role::stage || role == Role::tilt) {
      work.optics.forget_probe();
    }
    if (!into.store(reply, work)) {
      throw StationFault{coded("reply_not_a_value", "{}: {} was answered with {}, which is not a value.", instrument,
                               quote(command), quote(reply))};
    }
    return Findings{
        .notes = {{NoteKind::condition, fmt::format("Sent to {}: {}", instrument, command), verbatim(quote(reply))}}};
  };
  return step;
}

}  // namespace

StepKind send_kind() {
  return {
      .name = "send",
      .purpose = "Sends an instrument a command. A supply takes only queries, and the video output cannot be switched.",
      .arguments = {{"to", "The instrument's name."},
                    {"command",
                     "The command, or the name of one in its driver file. `{name}` in it stands for a variable."},
                    {"name", "The variable for the reply, or a list of them for a reply that is a list."},
                    {"as", "`number` (the default), `hex` or `text`."},
                    {"unit", "The unit that a number comes in."}},
      .make = make_send,
      .serves_station = true};
}

}  // namespace panelqc
