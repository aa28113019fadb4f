#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>

#include "core/panel/panel.hpp"
#include "station/settings/inspection_plan.hpp"

namespace panelqc {

// The panels, sequences and inspection plans that are installed: the shipped ones, and those of a folder, which replace
// any of the same name. They are read once, and no name is ever taken for a path.
class Library {
public:
  // Throws InputError for a file that is wrong.
  explicit Library(const std::filesystem::path& folder, const Suppliers& suppliers = {});

  [[nodiscard]] const std::vector<InspectionPlan>& plans() const { return plans_; }

  [[nodiscard]] const std::vector<PanelSpec>& panels() const { return panels_; }
  [[nodiscard]] Names sequence_names() const;

  // The path of the folder's file of that name, or else the name as it is.
  [[nodiscard]] std::string locate(FileKind kind, const std::string& name) const;

  // Each throws InputError if there is none.
  [[nodiscard]] const PanelSpec& panel(const std::string& name) const;
  [[nodiscard]] const Source& sequence(const std::string& name) const;
  // The supplier may be left out if the part has only one.
  [[nodiscard]] const InspectionPlan& plan(const std::string& part, const std::string& supplier) const;

private:
  void add_plan(const Source& file, const Suppliers& suppliers);

  std::vector<PanelSpec> panels_;
  std::vector<InspectionPlan> plans_;
  std::map<std::string, Source> sequences_;
  std::map<std::pair<FileKind, std::string>, std::string> paths_;
};

// The library that a station tests by. An approval replaces it while requests read it.
class LibraryInUse {
public:
  explicit LibraryInUse(Library library) { replace(std::move(library)); }

  [[nodiscard]] std::shared_ptr<const Library> get() const {
    const std::scoped_lock lock{mutex_};
    return library_;
  }
  void replace(Library library) {
    const std::scoped_lock lock{mutex_};
    library_ = std::make_shared<const Library>(std::move(library));
  }

private:
  mutable std::mutex mutex_;
  std::shared_ptr<const Library> library_;
};

[[nodiscard]] std::string sequence_name(const Source& source);

}  // namespace panelqc
