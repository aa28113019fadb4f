#pragma once

#include "core/panel/panel.hpp"
#include "core/record/account.hpp"
#include "core/table/table.hpp"
#include "db/lots/lots.hpp"
#include "station/app/inspection_plan.hpp"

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
  bool early_pass{};
  std::optional<TableFile> packing_list;

  // To choose how strictly a lot is inspected is an engineer's work.
  [[nodiscard]] AccountRole role_to_open(bool by_plan) const {
    return by_plan && severity.empty() && !resubmitted && !early_pass ? AccountRole::line_operator
                                                                      : AccountRole::engineer;
  }
};

[[nodiscard]] LotStatus open_lot(Store& store, const LotRequest& request, const PanelSpec& panel);

// The request says only what has come. If it has a packing list, the sample is drawn from that.
[[nodiscard]] LotStatus open_lot(Store& store, const LotRequest& request, const InspectionPlan& plan);

// A lot is tested by the files that it was opened with, whatever has become of the library since. A lot from before
// database format 5 has none.
[[nodiscard]] std::optional<Source> pinned_file(const Store& store, const Lot& lot, const std::string& sequence,
                                                FileKind kind);

// Takes the name, the packing list, who corrects it and why. The size is needed only if it changes.
[[nodiscard]] LotStatus correct_packing_list(Store& store, const LotRequest& request);

// Throws a Refusal unless that panel can be tested for that lot.
void require_in_lot(const Store& store, const Lot& lot, const PanelSpec& panel, const std::string& serial,
                    bool simulated);

[[nodiscard]] int parse_lot_size(const std::string& text);

}  // namespace panelqc
