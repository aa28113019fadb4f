#include "sequences/plan/includes.hpp"

#include <algorithm>

namespace panelqc {
namespace {

constexpr std::size_t deepest_include = 16;
constexpr std::size_t most_includes = 5000;
constexpr std::size_t most_included_bytes = std::size_t{16} << 20U;

}  // namespace

const SequenceFile& SequenceFiles::included(const Node& reference, const std::vector<const SequenceFile*>& chain) {
  const auto* const from = chain.back();
  auto& file = includes_[{from, reference.text()}];
  if (file == nullptr) {
    file = &parsed(open_source(FileKind::sequence, reference, from->source), reference);
  }
  if (std::ranges::count(chain, file) > 0) {
    Names names;
    std::ranges::transform(chain, std::back_inserter(names),
                           [](const SequenceFile* outer) -> std::string_view { return outer->source.name; });
    reference.fail(
        coded("include_cycle", "this include makes a cycle: {} -> {}.", fmt::join(names, " -> "), file->source.name));
  }
  if (chain.size() == deepest_include) {
    reference.fail(coded("includes_too_deep", "includes are nested deeper than the limit of {}.", deepest_include));
  }
  return *file;
}

const SequenceFile& SequenceFiles::parsed(const Source& source, const Node& reference) {
  bytes_read_ += source.text.size();
  if (includes_.size() > most_includes || bytes_read_ > most_included_bytes) {
    reference.fail(coded("too_many_includes",
                         "this sequence is over the limit of {} different includes, or {} MiB of them.", most_includes,
                         most_included_bytes >> 20U));
  }
  const auto known = std::ranges::find_if(files_, [&](const SequenceFile& file) {
    return file.source.text == source.text && same_file(file.source, source);
  });
  return known != files_.end() ? *known : files_.emplace_back(SequenceFile{source, parse_source(source)});
}

}  // namespace panelqc
