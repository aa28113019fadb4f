#include "station/settings/library.hpp"

#include <algorithm>
#include <set>

#include "sequences/steps/catalogue.hpp"

namespace panelqc {
namespace {

std::vector<Source> installed_files(const std::filesystem::path& folder) {
  std::vector<Source> files;
  for (const auto kind : {FileKind::panel, FileKind::sequence}) {
    for (const auto name : shipped_names(kind)) {
      files.push_back(find_shipped(kind, name).value());
    }
  }
  std::set<std::string> paths;
  for (const auto& entry :
       folder.empty() ? std::filesystem::directory_iterator{} : std::filesystem::directory_iterator{folder}) {
    if (const auto extension = lower(entry.path().extension().string()); extension == ".yaml" || extension == ".yml") {
      paths.insert(entry.path().string());
    }
  }
  std::ranges::transform(paths, std::back_inserter(files),
                         [](const std::string& path) { return open_any_source(path); });
  return files;
}

}  // namespace

std::string sequence_name(const Source& source) { return parse_source(source).find("sequence")->text(); }

Library::Library(const std::filesystem::path& folder, const Suppliers& suppliers) {
  const auto files = installed_files(folder);
  const auto claim = [&](const Source& file, const std::string& name) {
    if (file.path && !paths_.try_emplace({file.kind, lower(name)}, file.name).second) {
      throw InputError{{file.name}, coded("name_twice", "this has the same name as {}.", locate(file.kind, name))};
    }
  };
  for (const auto& file : files) {
    if (file.kind == FileKind::panel) {
      auto panel = load_panel(file);
      claim(file, panel.name);
      std::erase_if(panels_, [&](const PanelSpec& other) { return same_ignoring_case(other.name, panel.name); });
      panels_.push_back(std::move(panel));
    } else if (file.kind == FileKind::sequence) {
      const auto name = sequence_name(file);
      claim(file, name);
      std::erase_if(sequences_, [&](const auto& other) { return same_ignoring_case(other.first, name); });
      sequences_.emplace(name, file);
    }
  }
  // The console begins with the first, which should need no more than a plain bench.
  std::ranges::sort(panels_, {}, [](const PanelSpec& panel) { return std::pair{panel.bus.has_value(), panel.name}; });
  // These two inspect nothing.
  sequences_.erase("align");
  sequences_.erase("flat_field");
  for (const auto& file : files) {
    if (file.kind == FileKind::part) {
      add_plan(file, suppliers);
    }
  }
}

void Library::add_plan(const Source& file, const Suppliers& suppliers) {
  auto plan = load_inspection_plan(file, suppliers, std::bind_front(&Library::locate, this));
  const auto [known, is_new] = paths_.try_emplace({FileKind::part, lower(plan.part + "\n" + plan.supplier)}, file.name);
  if (!is_new) {
    throw InputError{{file.name}, coded("plan_twice", "{} is for the same part and supplier.", known->second)};
  }
  plan.is_in_library = true;
  plans_.push_back(std::move(plan));
}

const InspectionPlan& Library::plan(const std::string& part, const std::string& supplier) const {
  Names parts;
  Names suppliers;
  const InspectionPlan* found = nullptr;
  for (const auto& each : plans_) {
    parts.emplace_back(each.part);
    if (same_ignoring_case(each.part, trim(part))) {
      suppliers.emplace_back(each.supplier);
      if (supplier.empty() || same_ignoring_case(each.supplier, supplier)) {
        found = &each;
      }
    }
  }
  if (suppliers.empty()) {
    throw InputError{coded("no_such_part", "the library has no inspection plan for the part {}. {}", quote(part),
                           parts.empty() ? "" : suggest(part, parts))};
  }
  if (found == nullptr || (supplier.empty() && suppliers.size() > 1)) {
    throw InputError{
        coded("part_of_which_supplier", "name the supplier. This part has plans for: {}.", fmt::join(suppliers, ", "))};
  }
  return *found;
}

Names Library::sequence_names() const {
  Names names;
  std::ranges::transform(sequences_, std::back_inserter(names),
                         [](const auto& entry) { return std::string_view{entry.first}; });
  return names;
}

const PanelSpec& Library::panel(const std::string& name) const {
  return panels_[Node::of_text(name, {"panel"}).index_in(names_of(panels_))];
}

const Source& Library::sequence(const std::string& name) const {
  const auto names = sequence_names();
  return sequences_.at(std::string{names[Node::of_text(name, {"sequence"}).index_in(names)]});
}

std::string Library::locate(FileKind kind, const std::string& name) const {
  const auto found = paths_.find({kind, lower(name)});
  return found != paths_.end() ? found->second : name;
}

}  // namespace panelqc
