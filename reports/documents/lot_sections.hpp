#pragma once

#include "reports/documents/documents.hpp"

// The parts of a lot's report. Each is empty if there is nothing to say.
namespace panelqc {

[[nodiscard]] inline Message lot_title(const Lot& lot) { return coded("lot_named", "Lot {}", lot.name); }

// What the runs have shown.
[[nodiscard]] Section failures_section(const LotStatus& status, const LotEvidence& evidence, bool of_sample);
[[nodiscard]] Section pictures_section(const LotEvidence& evidence);
[[nodiscard]] Section instruments_section(const LotEvidence& evidence);
[[nodiscard]] Section inspectors_section(const LotEvidence& evidence);
[[nodiscard]] Section revisions_section(const LotEvidence& evidence);
[[nodiscard]] Section ranks_section(const LotStatus& status);
// Lists the panels that cannot be released or must come back, and where each is.
[[nodiscard]] Section barred_panels_section(const LotStatus& status);
[[nodiscard]] Section panels_section(const LotStatus& status, const LotEvidence& evidence);

// What people have recorded.
[[nodiscard]] Section draw_section(const LotStatus& status);
[[nodiscard]] Section dispositions_section(const LotStatus& status);
[[nodiscard]] Section corrective_action_section(const LotStatus& status);
[[nodiscard]] Section corrections_section(const std::vector<ListVersion>& lists);
[[nodiscard]] Section rulings_section(const LotStatus& status);
[[nodiscard]] Section sign_off_section(const LotStatus& status);

}  // namespace panelqc
