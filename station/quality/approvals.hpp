#pragma once

#include "metrology/specification/revision_review.hpp"
#include "station/app/accounts.hpp"
#include "station/specification/controlled_files.hpp"

// Revisions, for the command line and the console alike. Each function throws InputError.
namespace panelqc {

// Those that have changed come first, and those that were never approved last.
[[nodiscard]] std::vector<FileStanding> standings_in(const Store& store, const Library& library);

// A standard is tried on each of the library's panels that it limits.
[[nodiscard]] RevisionReview review_of(const Store& store, const ControlledFile& file, const Library& library);

struct ApprovalRequest {
  std::string reason;
  std::string document;  // If it is empty, the revision keeps the document number of the one before.
  std::string seen;      // The digest that the approver has seen, or its start. It may be empty.
  std::optional<int> revisions_seen;
};

Revision approve_file(Store& store, const ControlledFile& file, const ApprovalRequest& request, const Credentials& by);

// An engineer can require approvals. Only an administrator can lift that.
void set_approval_rule(Store& store, bool is_required, const std::string& reason, const Credentials& by);

}  // namespace panelqc
