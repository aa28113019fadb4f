#pragma once

#include "instruments/bench/bench.hpp"

// Parts of reading a bench file.
namespace panelqc {

// Reads one slot, or the whole of a file that has no slots.
[[nodiscard]] Bench read_bench(const Node& root, const Source& source, const KeyCatalogue& keys);

// What is connected to which channel. Needs the bench's instruments.
void read_wiring(const Fields& file, Bench& bench, InputErrors& errors);

[[nodiscard]] const Names& serial_keys();
[[nodiscard]] SerialSettings read_serial(const Fields& fields, SerialSettings usual);

// The terms that an instrument of that role has, or with no role, the operator's gauges.
[[nodiscard]] Accuracy read_accuracy(const Node& node, std::optional<Role> role);

// The bench's own file is the first of the `sources`, and the files that it names are added.
[[nodiscard]] std::map<std::string, ColourCorrection> read_corrections(const Node& node, std::vector<Source>& sources);

}  // namespace panelqc
