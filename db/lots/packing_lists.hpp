#pragma once

#include <span>

#include "core/record/lot.hpp"
#include "db/sqlite/store.hpp"

// The versions of a lot's packing list. The caller holds the transaction.
namespace panelqc {

// The oldest first. None for a list from before format 5, until it is corrected.
[[nodiscard]] std::vector<ListVersion> list_versions(Store::Connection& db, const std::string& lot);

[[nodiscard]] std::vector<std::string> listed_serials(Store::Connection& db, const std::string& lot);

// Records the version. A correction also brings the serials, the size and the plans into line with it and with `lot`.
void add_list_version(Store::Connection& db, const Lot& lot, const ListVersion& version);

}  // namespace panelqc
