#include "instruments/drivers/described/interpreter.hpp"

#include <fmt/format.h>

namespace panelqc {
namespace {

std::optional<Interpreter::Answer> understand(const Exchange& exchange, const std::string& reply) {
  for (const auto& [meaning, pattern] : exchange.replies) {
    if (auto values = pattern.match(reply)) {
      return Interpreter::Answer{meaning, *std::move(values), reply};
    }
  }
  return std::nullopt;
}

}  // namespace

Interpreter::Interpreter(const Description& description, Link& link) : description_{&description}, link_{&link} {
  link.set_pacing({.between_commands = description.pause});
}

std::string Interpreter::next_line() { return std::string{trim(link_->read_until(description_->reply_terminator))}; }

std::string Interpreter::ask(std::string_view line, Seconds patience, const std::stop_token& stop) {
  link_->ask(std::string{line} + description_->terminator, patience, stop);
  return next_line();
}

std::string Interpreter::handshake(const std::stop_token& stop) {
  constexpr int deepest_error_queue = 32;
  const auto& identify = description_->commands.at("identify").front();
  auto identity = ask(identify.send.fill({}), identify.patience, stop);
  try {
    while (!understand(identify, identity)) {
      identity = next_line();
    }
  } catch (const StationFault&) {
    link_->reject(identity, "like " + quote(identify.replies.front().second.text()));
  }
  for (int old = 0; const auto error = next_error(stop); ++old) {
    if (old == deepest_error_queue) {
      link_->fail(coded("errors_never_end", "it goes on reporting {}.", quote(*error)));
    }
  }
  set("set_up", {}, stop);
  return identity;
}

void Interpreter::require_in_step(const std::stop_token& stop) {
  const auto& identify = description_->commands.at("identify").front();
  if (const auto reply = ask(identify.send.fill({}), identify.patience, stop); reply != link_->identity()) {
    link_->reject(reply, "its identity");
  }
}

Interpreter::Answer Interpreter::run(std::string_view command, const Values& values, const std::stop_token& stop,
                                     std::string_view bytes) {
  return run(description_->commands.find(command)->second, values, stop, bytes);
}

Interpreter::Answer Interpreter::run(const Script& script, const Values& values, const std::stop_token& stop,
                                     std::string_view bytes) {
  Answer all;
  for (const auto& exchange : script) {
    if (exchange.replies.empty()) {
      link_->send(exchange.send.fill(values, bytes) + description_->terminator);
      continue;
    }
    all.reply = ask(exchange.send.fill(values, bytes), exchange.patience, stop);
    auto answer = understand(exchange, all.reply);
    if (!answer) {
      link_->reject(all.reply, "like " + quote(exchange.replies.front().second.text()));
    }
    if (answer->meaning != "ok") {
      all.meaning = answer->meaning;
    }
    all.values.merge(answer->values);
  }
  return all;
}

void Interpreter::set(std::string_view command, const Values& values, const std::stop_token& stop) {
  if (has(command)) {
    link_->get_in_step(stop);
    run(command, values, stop);
    require_no_error(stop);
  }
}

std::string Interpreter::run_own(const Script& script, std::string_view argument, const std::stop_token& stop) {
  const auto value = parse_number(argument);
  if (!value && std::ranges::any_of(script, [](const Exchange& exchange) { return exchange.send.has("value"); })) {
    throw StationFault{coded("own_command_value", "this command needs a number after its name.")};
  }
  link_->get_in_step(stop);
  const auto answer = run(script, {{"value", value.value_or(0)}}, stop);
  require_no_error(stop);
  return answer.values.contains("value") ? fmt::to_string(answer.values.at("value")) : answer.reply;
}

// Nothing says whether a line of the engineer's own is answered, unless it has a question mark.
std::string Interpreter::raw(std::string_view line, const std::stop_token& stop) {
  constexpr Seconds patience = 10s;
  const auto name = line.substr(0, line.find(' '));
  if (const auto own = description_->own_commands.find(lower(name)); own != description_->own_commands.end()) {
    return run_own(own->second, trim(line.substr(name.size())), stop);
  }
  if (contains(line, "?")) {
    return ask(line, patience, stop);
  }
  link_->ask(std::string{line} + description_->terminator, patience, stop);
  const auto reply = replace_all(link_->read_until_quiet(2s), description_->reply_terminator, "\n");
  require_no_error(stop);
  return std::string{trim(reply)};
}

std::optional<std::string> Interpreter::next_error(const std::stop_token& stop) {
  if (!has("errors")) {
    return std::nullopt;
  }
  const auto& errors = description_->commands.at("errors").front();
  const auto reply = ask(errors.send.fill({}), errors.patience, stop);
  return understand(errors, reply) ? std::nullopt : std::optional{reply};
}

void Interpreter::require_no_error(const std::stop_token& stop) {
  if (const auto error = next_error(stop)) {
    link_->fail(coded("command_refused", "it refused a command, with {}.", quote(*error)));
  }
}

}  // namespace panelqc
