#pragma once

#include "core/record/draft.hpp"
#include "station/quality/approvals.hpp"
#include "station/settings/settings.hpp"

// A panel file that an engineer finishes in the console. Each function throws InputError, which names the entry at
// fault.
namespace panelqc {

struct NewPanel {
  std::string name;
  std::vector<DraftEntry> entries;
};

struct RehearsedPanel {
  std::string yaml;
  RunRecord run;
};

// Runs `incoming` on a typical simulated panel of the draft, and stores nothing.
[[nodiscard]] RehearsedPanel rehearse_draft(const NewPanel& panel, const std::stop_token& stop);

// Writes the file into the library's folder, and approves it. Each value must be confirmed, nothing may be missing, and
// a typical panel must pass. It never replaces a file or a model.
Revision add_to_library(Store& store, const Settings& settings, const NewPanel& panel, const ApprovalRequest& request,
                        const Credentials& by);

}  // namespace panelqc
