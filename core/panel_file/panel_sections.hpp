#pragma once

#include "core/panel/panel.hpp"
#include "core/yaml/yaml.hpp"

// Parts of reading a panel file.
namespace panelqc {

template <class T>
[[nodiscard]] Range<T> range_at(const Fields& fields, std::string_view key) {
  const auto* node = fields.find(key);
  return node != nullptr ? read_range<T>(Fields{*node, quote(key), {"min", "typ", "max"}}) : Range<T>{};
}

[[nodiscard]] std::map<int, std::vector<Position>> read_layouts(const Node& node, Size area);
[[nodiscard]] Method read_method(const Node& node, const PanelSpec& panel, InputErrors& errors);

// Each of these four needs what those before it have read. The rails' current limits follow from the panel's limits.
[[nodiscard]] BacklightSpec read_backlight(const Node& node);
[[nodiscard]] std::vector<RailSpec> read_rails(const Node& node, const PanelSpec& panel, InputErrors& errors);
[[nodiscard]] std::vector<PinSpec> read_pins(const Node& node, const PanelSpec& panel);
[[nodiscard]] PowerOrder read_power_order(const Node& node, const PanelSpec& panel);

[[nodiscard]] BusSpec read_bus(const Node& node);
[[nodiscard]] Bytes read_bus_bytes(const Node& node);
// The same, but it refuses a command that the bus lists as burning one-time memory.
[[nodiscard]] Bytes read_harmless_bytes(const Node& node, const BusSpec& bus);

// The rail is named after the node's key.
[[nodiscard]] RailSpec read_rail(const Node& node, const PanelSpec& panel);
// These two need the power order.
[[nodiscard]] TouchSpec read_touch(const Node& node, const PanelSpec& panel);
[[nodiscard]] SelfTestSpec read_self_test(const Node& node, const PanelSpec& panel);

[[nodiscard]] VideoTiming read_timing(const Node& node, Resolution pixels);
[[nodiscard]] TimingTable read_timing_table(const Node& node);
[[nodiscard]] std::vector<EdidIdentity> read_identities(const Node& node);
[[nodiscard]] std::vector<StatedColour> read_edid_colours(const Node& node);
[[nodiscard]] std::vector<OtherRow> read_other_rows(const Node& node);

// It needs the panel's limits.
[[nodiscard]] std::vector<Rank> read_ranks(const Node& node, const PanelSpec& panel);

// Maps merge key by key; anything else replaces what was there. So do grades and bins, since their order matters.
void overlay(Node& base, const Node& changes);

// A draft can be checked and rehearsed before it is whole. This returns it with a usual value for each that it lacks,
// and adds a sentence on each to `named`. They never reach a real bench, since a draft does not.
[[nodiscard]] Node with_stand_ins(const Node& draft, std::vector<Message>& named);
// Says which bounds of its rails are assumed.
[[nodiscard]] std::vector<Message> stand_ins_of_rails(const PanelSpec& panel);

// `0.313 ± 0.03` and `{typ: 0.313, tolerance: 0.03}` become a min, a typ and a max, so that `extends` can change one.
// A `method` beside a limit moves to the panel's.
[[nodiscard]] Node with_shorthand_spelt_out(Node root, const KeyCatalogue& keys, InputErrors& errors);

}  // namespace panelqc
