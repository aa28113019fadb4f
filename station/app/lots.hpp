#pragma once

#include "core/panel/panel.hpp"
#include "core/table/table.hpp"
#include "db/lots/lots.hpp"

namespace panelqc {

// What a person asks of lots, as it was typed. The command line and the console both come through here, and each
// function throws InputError.

struct LotRequest {
  std::string name;
  std::string supplier;
  std::string size;  // If empty, that of the packing list.
  std::string purchase_order;
  std::vector<Source> sequences;     // If there are none, the shipped incoming.
  std::vector<std::string> aqls;     // As `0.65`, which is for major defects, or as `minor=2.5`.
  std::vector<std::string> classes;  // As `contrast=minor`.
  std::string level;
  bool full{};
  std::string severity;
  std::string reason;
  std::string by;
  bool simulated{};
  bool resubmitted{};
  std::optional<TableFile> packing_list;
};

[[nodiscard]] LotStatus open_lot(Store& store, const LotRequest& request, const PanelSpec& panel);

// Takes the name, the packing list, who corrects it and why. The size is needed only if it changes.
[[nodiscard]] LotStatus correct_packing_list(Store& store, const LotRequest& request);

// On a run, or else on a lot. Returns all the rulings on it.
std::vector<Ruling> make_ruling(Store& store, Ruling ruling);

// Throws a Refusal unless that panel can be tested for that lot.
void require_in_lot(const Store& store, const Lot& lot, const PanelSpec& panel, const std::string& serial,
                    bool simulated);

[[nodiscard]] int parse_lot_size(const std::string& text);
[[nodiscard]] Percent parse_aql(std::string_view text);
// Level II if the text is empty.
[[nodiscard]] Level parse_level(const std::string& text);

}  // namespace panelqc
