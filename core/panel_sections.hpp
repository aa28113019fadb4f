#pragma once

#include "core/panel.hpp"
#include "core/yaml.hpp"

// The electrical sections of a panel file.
namespace panelqc {

// Needs the panel's limits, from which the current limits follow.
void read_supplies(const Node& rails, const Node& backlight, PanelSpec& panel);

[[nodiscard]] std::map<Interval, IntervalSpec> read_power_sequence(const Node& node);
[[nodiscard]] VideoTiming read_timing(const Node& node, Resolution pixels);
[[nodiscard]] TimingTable read_timing_table(const Node& node);
[[nodiscard]] std::vector<EdidIdentity> read_identities(const Node& node);

}  // namespace panelqc
