#include <algorithm>

#include <fmt/format.h>

#include "instruments/bench/bench_shape.hpp"
#include "instruments/bench/drivers.hpp"
#include "instruments/bench/wiring.hpp"

namespace panelqc {
namespace {

constexpr std::size_t most_slots = 64;

// The file as if that slot were all of it. Wiring outside the slots holds for each that has none of its own.
Node as_one_bench(Node root, const Node& slot) {
  for (const auto& entry : slot.entries()) {
    const auto found =
        std::ranges::find_if(root.children, [&](const Node& n) { return same_ignoring_case(n.key, entry.key); });
    if (same_ignoring_case(entry.key, "offset")) {
      continue;
    }
    if (found == root.children.end()) {
      root.children.push_back(entry);
    } else if (!same_ignoring_case(entry.key, "instruments") || found->is_null()) {
      *found = entry;
    } else {
      for (const auto& instrument : entry.entries()) {
        if (found->find(instrument.key) != nullptr) {
          instrument.fail_key(coded("shared_name_taken", "a shared instrument has this name already."));
        }
        found->children.push_back(instrument);
      }
    }
  }
  return root;
}

void require_fit_to_share(const Bench& slot) {
  for (const auto& config : slot.instruments) {
    const auto role = config.role;
    if (config.shared && role != Role::meter && role != Role::stage && role != Role::scope && role != Role::climate &&
        role != Role::io && role != Role::instrument) {
      throw InputError{config.where,
                       coded("role_not_shareable", "slots cannot share a {}. Give each its own.", to_string(role))};
    }
  }
  if (slot.shares(Role::meter) && !slot.shares(Role::stage)) {
    throw InputError{
        slot.find(Role::meter)->where,
        coded("shared_meter_needs_stage", "a shared meter needs a shared stage to carry it, even if that is manual.")};
  }
  for (const auto& [signal, probe] : slot.probes) {
    if (slot.shares(Role::scope) && (signal != signals::light || !slot.shares(Role::stage))) {
      throw InputError{probe.where,
                       coded("shared_scope_probes", "a shared scope can have only the photodiode, on a shared stage.")};
    }
  }
}

void require_apart(const Bench& slot, const Bench& earlier, const Node& node) {
  for (const auto& config : slot.instruments) {
    for (const auto& other : earlier.instruments) {
      const bool own_wires = !config.shared && config.driver->has_address && config.role != Role::printer &&
                             !std::holds_alternative<SimulatedAddress>(config.address);
      const bool screens = std::holds_alternative<DisplayAddress>(config.address) &&
                           std::holds_alternative<DisplayAddress>(other.address);
      if (screens || (own_wires && config.address == other.address)) {
        throw InputError{config.where, coded("slot_clash", "slot {} uses this {} already.", earlier.slot,
                                             screens ? "computer's screens" : "address")};
      }
    }
  }
  if (slot.in_process() != earlier.in_process()) {
    node.fail(coded("simulated_and_real_slots", "simulated and real slots cannot share a bench."));
  }
  // Two slots must not lie in one place, or one slot's verdict would be about the other's panel.
  const auto [right, down] = slot.origin - earlier.origin;
  if (slot.shares(Role::stage) && slot.has_motorised_stage() && std::max(abs(right), abs(down)) < Millimetres{50}) {
    node.fail(coded("slots_overlap", "this slot lies on slot {}. Give each its offset from the stage's centre.",
                    earlier.slot));
  }
}

}  // namespace

Bench load_bench(const Source& source, const KeyCatalogue& keys) {
  auto root = parse_source(source);
  if (root.find("slots") == nullptr) {
    auto bench = read_bench(root, source, keys);
    bench.fits_any_panel = same_file(source, find_shipped(FileKind::bench, "sim").value());
    return bench;
  }
  const auto listed = *root.find("slots");
  std::erase_if(root.children, [](const Node& entry) { return same_ignoring_case(entry.key, "slots"); });
  if (listed.items().empty() || listed.items().size() > most_slots) {
    listed.fail(coded("slot_count", "a bench can have 1 to {} slots.", most_slots));
  }
  std::vector<Bench> slots;
  for (const auto& node : listed.items()) {
    const Fields fields{node, "the slot", bench_shape()["slots"].keys()};
    auto slot = read_bench(as_one_bench(root, node), source, keys);
    slot.slot = static_cast<int>(slots.size()) + 1;
    if (const auto* offset = fields.find("offset")) {
      slot.origin = {offset->items(2)[0].as<Millimetres>(), offset->items(2)[1].as<Millimetres>()};
    }
    for (auto& config : slot.instruments) {
      // A printer takes one connection at a time, so each slot makes its own, and holds it only for a label.
      config.shared = config.role != Role::printer && fields.get("instruments").find(config.name) == nullptr;
    }
    require_fit_to_share(slot);
    for (const auto& earlier : slots) {
      require_apart(slot, earlier, node);
    }
    slots.push_back(std::move(slot));
  }
  auto first = slots.front();
  first.slots = std::make_shared<const std::vector<Bench>>(std::move(slots));
  return first;
}

}  // namespace panelqc
