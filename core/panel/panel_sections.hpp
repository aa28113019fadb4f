#pragma once

#include "core/panel/panel.hpp"
#include "core/yaml/yaml.hpp"

// Parts of reading a panel file.
namespace panelqc {

// Needs the panel's limits, from which the current limits follow.
void read_supplies(const Node& rails, const Node& backlight, PanelSpec& panel);

[[nodiscard]] std::map<Interval, IntervalSpec> read_power_sequence(const Node& node);
[[nodiscard]] VideoTiming read_timing(const Node& node, Resolution pixels);
[[nodiscard]] TimingTable read_timing_table(const Node& node);
[[nodiscard]] std::vector<EdidIdentity> read_identities(const Node& node);
[[nodiscard]] std::vector<StatedColour> read_edid_colours(const Node& node);
[[nodiscard]] std::vector<OtherRow> read_other_rows(const Node& node);

// `0.313 ± 0.03` and `{typ: 0.313, tolerance: 0.03}` become a min, a typ and a max, so that `extends` can change one.
[[nodiscard]] Node with_tolerances_spelt_out(Node root);

}  // namespace panelqc
