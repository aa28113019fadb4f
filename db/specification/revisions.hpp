#pragma once

#include "db/sqlite/store.hpp"

// Approvals in a store. They are sealed, and only ever added.
namespace panelqc {

// The newest comes first.
[[nodiscard]] std::vector<Revision> revisions_of(const Store& store, FileKind kind, const std::string& name);
[[nodiscard]] bool has_revisions(const Store& store);
// The files that were approved.
[[nodiscard]] std::vector<Source> sources_of(const Store& store, const Revision& revision);

// Throws a Refusal unless its number is the next of its name, so that nobody approves past a revision that they have
// not seen.
void add_revision(Store& store, const Revision& revision, std::span<const Source> sources);

// The rule that holds. Until one is made, no approval is required.
[[nodiscard]] ApprovalRule approval_rule(const Store& store);
void add_approval_rule(Store& store, const ApprovalRule& rule);

}  // namespace panelqc
