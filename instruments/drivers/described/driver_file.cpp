#include <algorithm>

#include <fmt/format.h>

#include "instruments/bench/wiring.hpp"
#include "instruments/drivers/described/contracts.hpp"
#include "instruments/drivers/described/description.hpp"
#include "instruments/drivers/generator/fixed_mode.hpp"
#include "instruments/drivers/supply/linked_supply.hpp"
#include "instruments/protocol/scpi.hpp"

namespace panelqc {
namespace {

template <class Kind>
Kind read_template(const Node& node, const Names& allowed) {
  return node.parsed([&](const std::string& text) {
    Kind parsed{text};
    for (const auto& gap : parsed.gaps()) {
      if (!gap.name.empty() && std::ranges::count(allowed, gap.name) == 0) {
        throw InputError{coded("gap_misplaced", "{{{}}} cannot stand here. {}", gap.name, suggest(gap.name, allowed))};
      }
    }
    return parsed;
  });
}

Seconds read_time(const Fields& fields, std::string_view key, Seconds usual, Seconds most) {
  const auto time = fields.positive<Seconds>(key).value_or(usual);
  if (time > most) {
    fields.get(key).fail(coded("value_too_large", "this can be {} at most.", to_string(most)));
  }
  return time;
}

// Just the line to send, or `{send, reply or replies, timeout}`.
Exchange read_exchange(const Node& node, const Contract& contract, const Names& sendable) {
  if (node.is_scalar()) {
    return {read_template<CommandTemplate>(node, sendable)};
  }
  const Fields fields{node, "the command " + quote(contract.name), {"send", "reply", "replies", "timeout"}};
  Exchange exchange{
      read_template<CommandTemplate>(fields.get("send"), sendable), {}, read_time(fields, "timeout", 2s, 5min)};
  auto readable = contract.gives;
  readable.insert(readable.end(), {"*", "frequency", "value"});
  if (const auto* reply = fields.find("reply")) {
    exchange.replies.emplace_back("ok", read_template<ReplyPattern>(*reply, readable));
  }
  if (const auto* replies = fields.find("replies")) {
    const Fields known{*replies, "these replies", contract.meanings};
    for (const auto& entry : replies->entries()) {
      for (const auto& reply : entry.is_list() ? entry.items() : std::vector{entry}) {
        exchange.replies.emplace_back(lower(entry.key), read_template<ReplyPattern>(reply, readable));
      }
    }
  }
  return exchange;
}

bool always_gives(const Exchange& exchange, std::string_view name) {
  const auto count = [&](bool with_it) {
    return std::ranges::count_if(
        exchange.replies, [&](const auto& reply) { return reply.first == "ok" && reply.second.has(name) == with_it; });
  };
  return count(true) > 0 && count(false) == 0;
}

Script read_script(const Node& node, const Contract& contract, const Names& also_sendable) {
  auto sendable = contract.sends;
  sendable.insert(sendable.end(), also_sendable.begin(), also_sendable.end());
  Script script;
  for (const auto& item : node.is_list() ? node.items() : std::vector{node}) {
    script.push_back(read_exchange(item, contract, sendable));
  }
  const auto require = [&](const Names& names, std::string_view lack, const auto& holds) {
    for (const auto name : names) {
      if (std::ranges::none_of(script, [&](const Exchange& exchange) { return holds(exchange, name); })) {
        node.fail_key(coded("driver_file_fault", "{} {} {}.", contract.name, lack, name));
      }
    }
  };
  require(contract.sends, "must send", [](const Exchange& exchange, auto name) { return exchange.send.has(name); });
  require(contract.gives, "needs a reply with", always_gives);
  require(contract.gives.empty() ? contract.meanings : Names{}, "needs `replies` with",
          [](const Exchange& exchange, auto name) {
            return std::ranges::any_of(exchange.replies, [&](const auto& reply) { return reply.first == name; });
          });
  return script;
}

bool has_channels(Role role) {
  return role == Role::supply || role == Role::pwm || role == Role::gpio || role == Role::relay || role == Role::io;
}

Role read_role(const Node& node) {
  Names names;
  std::ranges::transform(describable_roles(), std::back_inserter(names), [](Role role) { return to_string(role); });
  return describable_roles().at(node.index_in(names));
}

void read_commands(const Node& node, const Driver& driver, Description& description) {
  const auto contracts = contracts_of(driver.role);
  const Fields fields{node, fmt::format("the commands of a {}", to_string(driver.role)), names_of(contracts)};
  for (const auto& contract : contracts) {
    if (!contract.goes_with.empty() && fields.find(contract.name) == nullptr &&
        fields.find(contract.goes_with) == nullptr) {
      continue;
    }
    auto asked = contract;
    // A command that named no channel would put VDD and the backlight on one switch.
    if (driver.channels.second > driver.channels.first) {
      asked.sends.emplace_back("channel");
    }
    std::map<std::string_view, Names> extra{{"fill", {"width", "height"}},
                                            {"box", {"field_red", "field_green", "field_blue"}}};
    if (driver.role == Role::bus) {
      extra[contract.name] = {"count"};
    }
    description.commands.emplace(contract.name,
                                 read_script(fields.get(contract.name), asked,
                                             has_channels(driver.role) ? Names{"channel"} : extra[contract.name]));
  }
}

// Only the owner of the power may change what reaches the panel, so such an instrument's own commands only ask.
void read_own_commands(const Node& node, Driver& driver, Description& description) {
  const bool may_only_ask = (has_channels(driver.role) && driver.role != Role::io) || driver.video.switches;
  for (const auto& entry : node.entries()) {
    const auto name = Node::of_text(entry.key, entry.key_where).identifier();
    const auto& script = description.own_commands[name] = read_script(entry, {name}, {"value"});
    auto& takes_value = driver.own_commands[name];
    for (const auto& exchange : script) {
      takes_value = takes_value || exchange.send.has("value");
      if (may_only_ask && !is_one_query(exchange.send.text())) {
        entry.fail_key(
            coded("own_command_sets", "this instrument reaches the panel, so its own commands can only be queries."));
      }
    }
  }
}

std::string read_terminator(const Node* node, const std::string& usual) {
  if (node != nullptr && (node->scalar.empty() || !is_control(node->scalar.back()))) {
    node->fail(coded("terminator_quotes", R"(write a terminator in double quotes, as in "\n" or "\r\n".)"));
  }
  return node != nullptr ? node->scalar : usual;
}

Description read_description(const Fields& fields, const Driver& driver) {
  Description description{.terminator = read_terminator(fields.find("terminator"), "\n"),
                          .pause = read_time(fields, "pause", 0s, 1s)};
  description.reply_terminator = read_terminator(fields.find("reply_terminator"), description.terminator);
  for (const auto* question : {"identify", "errors"}) {
    if (fields.find(question) != nullptr || std::string_view{question} == "identify") {
      const auto script = read_script(fields.get(question), {question, {}, {}, {"ok"}}, {});
      description.commands.emplace(question, Script{script.front()});
      if (script.size() > 1) {
        fields.get(question).fail_key(coded("not_one_question", "this is one question."));
      }
    }
  }
  // It is what tells a late reply from a fresh one.
  const auto& identity = description.commands.at("identify").front().replies.front().second;
  if (std::ranges::all_of(identity.gaps(),
                          [](const Gap& gap) { return std::ranges::none_of(gap.before, is_letter); })) {
    fields.get("identify")
        .fail_key(
            coded("identity_too_loose", "its reply must name the model, so that no other reply can be taken for it."));
  }
  if (const auto* set_up = fields.find("set_up")) {
    description.commands.emplace("set_up", read_script(*set_up, {"set_up"}, {}));
  }
  if (driver.role != Role::instrument || fields.find("commands") != nullptr) {
    read_commands(fields.get("commands"), driver, description);
  }
  return description;
}

std::vector<ChannelRange> read_channels(const Node& node) {
  std::vector<ChannelRange> outputs;
  for (const auto& item : node.items()) {
    const Fields fields{item, "the channel", {"voltage", "current", "over_voltage"}};
    outputs.push_back({fields.get("voltage").positive<Volts>(), fields.get("current").positive<Amperes>(),
                       fields.positive<Volts>("over_voltage").value_or(no_protection_level)});
  }
  return outputs;
}

}  // namespace

Driver load_driver(const Source& source) {
  const auto root = parse_source(source);
  Names keys{"driver", "role",     "source", "like",   "port",     "terminator", "reply_terminator",
             "pause",  "identify", "errors", "set_up", "channels", "commands",   "own_commands"};
  keys.insert(keys.end(), serial_keys().begin(), serial_keys().end());
  const Fields fields{root, "the driver", keys};
  Driver driver{.name = fields.get("driver").text(),
                .role = read_role(fields.get("role")),
                .port = fields.find("port") != nullptr ? fields.get("port").integer(1, 65535) : 0,
                .serial = read_serial(fields, {}),
                .described = true};
  if (const auto* like = fields.find("like")) {
    const auto& model = drivers()[like->index_in(names_of(drivers()))];
    if (model.role != driver.role) {
      like->fail(coded("wrong_kind_of_value", "this is no {}.", to_string(driver.role)));
    }
    driver.like = model.name;
  }
  if (driver.role == Role::supply) {
    driver.outputs = read_channels(fields.get("channels"));
    driver.channels = {1, static_cast<int>(driver.outputs.size())};
  } else if (has_channels(driver.role)) {
    const Fields range{fields.get("channels"), "the channels", {"from", "to"}};
    driver.channels.first = range.get("from").integer(0, 65535);
    driver.channels.second = range.get("to").integer(driver.channels.first, 65535);
  } else if (const auto* channels = fields.find("channels")) {
    channels->fail_key(coded("role_without_channels", "this kind of instrument has no channels."));
  }
  auto description = read_description(fields, driver);
  if (driver.role == Role::generator) {
    driver.video.switches = description.has("switch_on");
    driver.caveat = own_timing_caveat;
  } else if (driver.role == Role::supply && !description.has("set_over_voltage")) {
    driver.caveat = unprotected_caveat;
  }
  if (const auto* own = fields.find("own_commands")) {
    read_own_commands(*own, driver, description);
  }
  driver.make = std::bind_front(make_described, std::move(description));
  return driver;
}

}  // namespace panelqc
