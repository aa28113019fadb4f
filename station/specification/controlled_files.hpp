#pragma once

#include "db/sqlite/store.hpp"
#include "sequences/plan/plan.hpp"
#include "station/settings/library.hpp"

namespace panelqc {

// What one revision covers: a panel file with those that it extends, a sequence with its includes, programs and labels,
// a cosmetic standard, or an inspection plan.
struct ControlledFile {
  FileKind kind{};
  std::string name;
  std::string digest;
  std::vector<Source> sources;  // A panel's also have its standard, without which it cannot be read again.
};

// Each throws InputError for a file that is wrong.
[[nodiscard]] ControlledFile controlled_file(const Source& source, const Library& library);
[[nodiscard]] std::vector<ControlledFile> controlled_files(const Library& library);
// Finds one of the library's by its name, or by the name of its file.
[[nodiscard]] ControlledFile controlled_file(const Library& library, const std::string& name);

// The revisions that a run by that plan goes by. A lot keeps those that it was opened with, even after later ones.
[[nodiscard]] std::vector<Revision> revisions_in_use(const Store& store, const Plan& plan,
                                                     const std::optional<Lot>& lot);

// Both throw a Refusal if the station tests only by approved files, and one of these is not approved.
void require_approved(const Store& store, const Plan& plan, const std::optional<Lot>& lot);
void require_approved(const Store& store, std::span<const LotMethod> methods, const std::string& plan_text);

}  // namespace panelqc
