#include "station/specification/controlled_files.hpp"

#include <algorithm>

#include "core/base/encoding.hpp"
#include "db/lots/lots.hpp"
#include "db/specification/revisions.hpp"

namespace panelqc {
namespace {

ControlledFile made_of(FileKind kind, std::vector<Source> sources) {
  const auto root = parse_source(sources.front());
  auto name = root.find(to_string(kind))->text();
  if (kind == FileKind::part) {
    name += fmt::format(" ({})", root.find("supplier")->text());
  }
  std::string content;
  for (const auto& source : sources) {
    if (source.kind == kind) {
      const auto tree = parse_source(source);
      content += sha256_of(canonical_text(tree) + (kind == FileKind::panel ? order_of_ranks(tree) : ""));
    } else if (kind == FileKind::sequence) {
      content += sha256_of(source.text);
    }
  }
  return {kind, std::move(name), sha256_of(content), std::move(sources)};
}

// A plan's sources begin with its sequence's, and its panel's follow. The rest are the bench's, which has its own
// proofs.
std::vector<ControlledFile> files_among(std::span<const Source> sources) {
  std::vector<Source> of_sequence;
  std::vector<Source> of_panel;
  std::vector<ControlledFile> files;
  for (const auto& source : std::span{sources.begin(), std::ranges::find(sources, FileKind::bench, &Source::kind)}) {
    if (source.kind == FileKind::standard) {
      files.push_back(made_of(FileKind::standard, {source}));
    } else if (source.kind != FileKind::panel) {
      of_sequence.push_back(source);
    } else if (!source.name.ends_with(plan_panel_mark)) {
      of_panel.push_back(source);
    }
  }
  if (!of_sequence.empty()) {
    files.insert(files.begin(), made_of(FileKind::sequence, std::move(of_sequence)));
  }
  if (!of_panel.empty()) {
    std::ranges::copy_if(sources, std::back_inserter(of_panel),
                         [](const Source& each) { return each.kind == FileKind::standard; });
    files.insert(files.begin(), made_of(FileKind::panel, std::move(of_panel)));
  }
  return files;
}

ControlledFile file_of_plan(const std::string& text, const std::string& file = {}) {
  return made_of(FileKind::part, {{.kind = FileKind::part, .name = file, .text = text}});
}

// Its files are the same for any panel, but a climate test can be read only with a panel that has one.
ControlledFile sequence_file(const Source& source, const Library& library) {
  InputErrors errors;
  std::vector<Source> sources;
  for (const auto& panel : library.panels()) {
    if (errors.attempt([&] { sources = method_of(source, panel).sources; })) {
      std::erase_if(sources,
                    [](const Source& each) { return each.kind == FileKind::panel || each.kind == FileKind::standard; });
      return made_of(FileKind::sequence, std::move(sources));
    }
  }
  throw InputError{errors.all().front()};
}

enum class Superseded { refused, allowed };

std::optional<Revision> revision_of(const Store& store, const ControlledFile& file, Superseded superseded) {
  const auto revisions = revisions_of(store, file.kind, file.name);
  const auto found = std::ranges::find(revisions, file.digest, &Revision::digest);
  const bool holds = found != revisions.end() && (found == revisions.begin() || superseded == Superseded::allowed);
  return holds ? std::optional{*found} : std::nullopt;
}

Superseded superseded_for(const Plan& plan, const std::optional<Lot>& lot) {
  const bool is_pinned =
      lot && lot->fingerprints.contains(plan.sequence) && lot->is_its_method(plan.sequence, plan.method);
  return is_pinned ? Superseded::allowed : Superseded::refused;
}

// The length of a warm-up is no part of a method. It gives the run its basis instead.
bool has_parameters_of_its_own(const Plan& plan) {
  return !plan.parameters.empty() && method_of(plan.sources.front(), plan.panel).fingerprint != plan.method;
}

void require_each_approved(const Store& store, std::span<const ControlledFile> files, Superseded superseded) {
  std::vector<Message> faults;
  for (const auto& file : files) {
    if (revision_of(store, file, superseded)) {
      continue;
    }
    const auto revisions = revisions_of(store, file.kind, file.name);
    faults.push_back(revisions.empty() ? coded("not_approved", "{} has never been approved.", file.name)
                                       : coded("not_as_approved", "{} differs from its approved revision {}.",
                                               file.name, revisions.front().number));
  }
  if (!faults.empty()) {
    faults.push_back(coded("only_approved_files",
                           "This station tests only by approved files. An engineer can approve them, or run a trial."));
    throw Refusal{joined(faults)};
  }
}

}  // namespace

ControlledFile controlled_file(const Source& source, const Library& library) {
  switch (source.kind) {
    case FileKind::panel:
      return files_among(load_panel(source).sources).front();
    case FileKind::sequence:
      return sequence_file(source, library);
    case FileKind::standard:
      static_cast<void>(read_standard(parse_source(source), {{2000}, {2000}}, {1920, 1080}));
      return made_of(source.kind, {source});
    case FileKind::part:
      return file_of_plan(source.text, source.name);
    default:
      throw InputError{
          {source.name},
          coded("has_no_revisions", "only panel files, sequences, standards and inspection plans have revisions.")};
  }
}

std::vector<ControlledFile> controlled_files(const Library& library) {
  std::vector<ControlledFile> files;
  const auto add = [&](const ControlledFile& file) {
    if (std::ranges::none_of(files, [&](const auto& other) { return other.digest == file.digest; })) {
      files.push_back(file);
    }
  };
  for (const auto& panel : library.panels()) {
    std::ranges::for_each(files_among(panel.sources), add);
  }
  for (const auto name : library.sequence_names()) {
    // A sequence that is wrong can run nowhere, and must not keep the others from being approved.
    InputErrors{}.attempt([&] { add(sequence_file(library.sequence(std::string{name}), library)); });
  }
  for (const auto& plan : library.plans()) {
    add(file_of_plan(plan.text, plan.file));
    std::ranges::for_each(files_among(plan.panel.sources), add);
    for (const auto& sequence : plan.sequences) {
      add(sequence_file(sequence, library));
    }
  }
  return files;
}

ControlledFile controlled_file(const Library& library, const std::string& name) {
  const auto all = controlled_files(library);
  auto files = all;
  std::erase_if(files, [&](const ControlledFile& file) {
    const bool is_its_part = file.kind == FileKind::part && lower(file.name).starts_with(lower(name) + " (");
    return !same_ignoring_case(file.name, name) && !is_its_part && file.sources.front().name != name;
  });
  if (files.empty()) {
    throw InputError{coded("not_in_library", "the library has no {}. {}", quote(name), suggest(name, names_of(all)))};
  }
  if (files.size() > 1) {
    throw InputError{coded("name_of_several_files", "both {} and {} have that name. Name the file.",
                           files[0].sources.front().name, files[1].sources.front().name)};
  }
  return files.front();
}

std::vector<Revision> revisions_in_use(const Store& store, const Plan& plan, const std::optional<Lot>& lot) {
  if (!has_revisions(store)) {
    return {};
  }
  auto files = files_among(plan.sources);
  if (has_parameters_of_its_own(plan)) {
    std::erase_if(files, [](const ControlledFile& file) { return file.kind == FileKind::sequence; });
  }
  if (lot && !lot->part.empty()) {
    files.push_back(file_of_plan(plan_text_of(store, *lot)));
  }
  std::vector<Revision> used;
  for (const auto& file : files) {
    if (auto revision = revision_of(store, file, superseded_for(plan, lot))) {
      used.push_back(*std::move(revision));
    }
  }
  return used;
}

void require_approved(const Store& store, const Plan& plan, const std::optional<Lot>& lot) {
  if (!approval_rule(store).is_required) {
    return;
  }
  require_each_approved(store, files_among(plan.sources), superseded_for(plan, lot));
  if (has_parameters_of_its_own(plan)) {
    throw Refusal{coded("parameters_not_approved",
                        "these parameters change the approved sequence {}, so they can run only as a trial.",
                        plan.sequence)};
  }
}

void require_approved(const Store& store, std::span<const LotMethod> methods, const std::string& plan_text) {
  if (!approval_rule(store).is_required) {
    return;
  }
  auto files = plan_text.empty() ? std::vector<ControlledFile>{} : std::vector{file_of_plan(plan_text)};
  for (const auto& method : methods) {
    for (auto& file : files_among(method.sources)) {
      if (std::ranges::count(files, file.digest, &ControlledFile::digest) == 0) {
        files.push_back(std::move(file));
      }
    }
  }
  require_each_approved(store, files, Superseded::refused);
}

}  // namespace panelqc
