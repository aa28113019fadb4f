#include "core/panel/panel_shape.hpp"
#include "core/panel_file/panel_sections.hpp"

namespace panelqc {
namespace {

std::vector<Bytes> read_commands(const Fields& fields, std::string_view key) {
  std::vector<Bytes> commands;
  if (const auto* list = fields.find(key)) {
    for (const auto& item : list->items()) {
      commands.push_back(read_bus_bytes(item));
    }
  }
  return commands;
}

std::vector<BusAction> read_actions(const Node* list, const BusSpec& bus) {
  constexpr Seconds longest_wait = 10s;
  std::vector<BusAction> actions;
  for (const auto& item : list != nullptr ? list->items() : std::vector<Node>{}) {
    if (!item.is_map()) {
      actions.push_back({read_harmless_bytes(item, bus)});
      continue;
    }
    const auto wait = Fields{item, "a wait", {"wait"}}.get("wait").positive<Seconds>();
    if (wait > longest_wait) {
      item.fail(coded("value_too_large", "this can be {} at most.", to_string(longest_wait)));
    }
    actions.push_back({.wait = wait});
  }
  return actions;
}

int read_i2c_address(const Node& node) {
  const auto bytes = read_bus_bytes(node);
  if (bytes.size() != 1 || bytes.front() < 0x08 || bytes.front() > 0x77) {
    node.fail(coded("not_an_i2c_address",
                    "an I2C address is from 08 to 77 in hex. Halve one that is printed with its read and write bit."));
  }
  return bytes.front();
}

// A bus with nothing on it reads so, and could not be told from the panel.
void require_telling(const Node& node, const Bytes& expected) {
  if (is_what_nobody_answers(expected)) {
    node.fail(coded("identity_is_blank", "an empty fixture reads the same, so this identifies no panel."));
  }
}

}  // namespace

Bytes read_bus_bytes(const Node& node) {
  constexpr std::size_t most_bytes = 256;
  auto bytes = parse_bus_bytes(node.text()).value_or(Bytes{});
  if (bytes.empty() || bytes.size() > most_bytes) {
    node.fail(coded("not_bus_bytes", "write from 1 to {} bytes of two hex digits each, as in 3A 55.", most_bytes));
  }
  return bytes;
}

Bytes read_harmless_bytes(const Node& node, const BusSpec& bus) {
  auto bytes = read_bus_bytes(node);
  if (bus.burns(bytes)) {
    node.fail(coded("command_burns", "this is listed under one_time, so only a step with may_burn can send it."));
  }
  return bytes;
}

BusSpec read_bus(const Node& node) {
  const auto& shape = panel_shape()["bus"];
  const Fields fields{node, "the bus", shape.keys()};
  const auto count = [&](const char* key, int most) {
    return fields.find(key) != nullptr ? fields.get(key).integer(0, most) : 0;
  };
  BusSpec bus{.kind = fields.get("kind").choice<BusKind>(shape["kind"].choices),
              .spi_mode = count("spi_mode", 3),
              .dummy_bits = count("dummy_bits", 32),
              .volatile_commands = read_commands(fields, "volatile"),
              .one_time_commands = read_commands(fields, "one_time")};
  bus.speed = fields.positive<Hertz>("speed").value_or(bus.speed);
  if (bus.kind == BusKind::i2c) {
    bus.address = read_i2c_address(fields.get("address"));
  }
  if (const auto* identity = fields.find("identity")) {
    for (const auto& entry : identity->entries()) {
      bus.identity.push_back(
          {read_harmless_bytes(Node::of_text(entry.key, entry.key_where), bus), read_bus_bytes(entry)});
      require_telling(entry, bus.identity.back().expected);
    }
  }
  bus.init = read_actions(fields.find("init"), bus);
  bus.sleep = read_actions(fields.find("sleep"), bus);
  return bus;
}

}  // namespace panelqc
