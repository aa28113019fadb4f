#include "core/record/lot.hpp"

#include <algorithm>

namespace panelqc {

template <>
const Names& enum_names<DefectClass>() {
  static const Names names{"critical", "major", "minor"};
  return names;
}

template <>
const Names& enum_names<Level>() {
  static const Names names{"S-1", "S-2", "S-3", "S-4", "I", "II", "III"};
  return names;
}

template <>
const Names& enum_names<Severity>() {
  static const Names names{"normal", "tightened", "reduced"};
  return names;
}

template <>
const Names& enum_names<Acceptance>() {
  static const Names names{"OPEN", "ACCEPTED", "IN_GAP", "REJECTED"};
  return names;
}

template <>
const Names& enum_names<Scheme>() {
  static const Names names{"aql", "accept_on_zero", "fixed", "all"};
  return names;
}

template <>
const Names& enum_names<VerificationLevel>() {
  static const Names names{"I", "II", "III", "IV", "V", "VI", "VII"};
  return names;
}

DefectClass Lot::counts_as(const std::string& key) const {
  const auto own = classes.contains(key) ? classes.at(key) : DefectClass::major;
  const auto after = std::ranges::upper_bound(plans, own, {}, &ClassPlan::defect_class);
  return (after == plans.begin() ? after : after - 1)->defect_class;
}

bool Lot::is_its_method(const std::string& sequence, const std::string& fingerprint) const {
  return !fingerprints.contains(sequence) || fingerprints.at(sequence) == fingerprint;
}

std::vector<std::string> Lot::common_sequences() const {
  auto common = sequences;
  for (const auto& own : own_samples) {
    std::erase(common, own.sequence);
  }
  return common;
}

bool Lot::allows(Basis basis, bool cuts_warm_up) const {
  switch (basis) {
    case Basis::full:
      return true;
    case Basis::credited:
      return allowed_bases.contains(Basis::credited) || allowed_bases.contains(Basis::shortened);
    case Basis::shortened:
      return allowed_bases.contains(Basis::shortened) || !cuts_warm_up;
    case Basis::predicted:
      return allows_early_pass;
  }
  return false;
}

std::vector<Field> lot_details() {
  auto fields = fields_of<Lot>();
  std::erase_if(fields, [](const Field& field) { return field.label.empty(); });
  return fields;
}

std::map<std::string, DefectClass> usual_classes(const KeyCatalogue& catalogue) {
  std::map<std::string, DefectClass> classes;
  for (const auto& key : catalogue.keys()) {
    if (key.defect_class != DefectClass::major) {
      classes[key.name] = key.defect_class;
    }
  }
  return classes;
}

}  // namespace panelqc
