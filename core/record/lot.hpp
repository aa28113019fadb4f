#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/record/record.hpp"

namespace panelqc {

enum class Level { s1, s2, s3, s4, one, two, three };
enum class Severity { normal, tightened, reduced };
// A lot is sampled by MIL-STD-105E, by MIL-STD-1916, with a sample of a stated size, or in full.
enum class Scheme { aql, accept_on_zero, fixed, all };
// MIL-STD-1916's levels, from the smallest samples to the largest.
enum class VerificationLevel { one, two, three, four, five, six, seven };

// Under reduced inspection, a count between the two numbers accepts the lot, but ends the reduction.
enum class Acceptance { open, accepted, in_gap, rejected };

template <>
const Names& enum_names<DefectClass>();
template <>
const Names& enum_names<Level>();
template <>
const Names& enum_names<Severity>();
template <>
const Names& enum_names<Acceptance>();

template <>
const Names& enum_names<Scheme>();
template <>
const Names& enum_names<VerificationLevel>();

struct SamplingPlan {
  int sample_size{};
  int accept{};
  int reject{};
};

struct ClassPlan {
  DefectClass defect_class{};
  Percent aql;
  Severity severity{};
  SamplingPlan plan;
  Scheme scheme{};
  VerificationLevel verification{};
  int fixed_sample{};

  [[nodiscard]] bool is_switched() const { return scheme == Scheme::aql || scheme == Scheme::accept_on_zero; }

  static void fields(auto& rule, const auto& field) {
    field("class", rule.defect_class, {.json = not_in_json});
    field("scheme", rule.scheme);
    field("aql", rule.aql);
    field("severity", rule.severity);
    field("sample_size", rule.plan.sample_size);
    field("accept", rule.plan.accept);
    field("reject", rule.plan.reject);
    field("verification", rule.verification, {.json = not_in_json, .at_plant = false});
    field("fixed_sample", rule.fixed_sample, {.json = not_in_json, .at_plant = false});
  }
};

// A sequence that only a few of a lot's panels take. A failure of any class in it makes a panel defective.
struct OwnSample {
  std::string sequence;
  std::optional<Level> level;  // Without a level, the sample has a fixed size.
  Percent aql;                 // Without an AQL, the level gives only the size.
  int fixed_sample{};
  int accept{};

  static void fields(auto& sample, const auto& field) {
    field("sequence", sample.sequence);
    field("level", sample.level);
    field("aql", sample.aql, {.null = NullIfEmpty::in_json});
    field("fixed_sample", sample.fixed_sample, {.json = not_in_json});
    field("accept", sample.accept, {.json = not_in_json});
  }
};

// A supplier's own measurements of a lot, as they were sent.
struct SupplierTable {
  std::string file;
  std::string bytes;
  // These three are the hints that the file was read with.
  std::string encoding;
  std::string sheet;
  std::string decimal;
  std::vector<std::string> matches;  // Each column that was compared, as HEADING=KEY.
  std::string by;
  std::string at;

  static void fields(auto& table, const auto& field) {
    field("file", table.file);
    field("encoding", table.encoding);
    field("sheet", table.sheet);
    field("decimal", table.decimal);
    field("matches", table.matches);
    field("kept_by", table.by);
    field("kept_at", table.at);
  }
};

// A panel on a packing list. Its box is empty if the list names none.
struct ListedPanel {
  std::string serial;
  std::string box;
};

// One sequence that a lot requires, on the lot's panel, as their files were when the lot was opened.
struct LotMethod {
  std::string sequence;
  std::string fingerprint;
  std::vector<Source> sources;  // Of each kind, the first is the one that includes or extends the others.
};

// A lot's packing list, as it was first read or as somebody corrected it.
struct ListVersion {
  std::string file;
  int listed{};
  std::string first;
  std::string last;
  std::vector<std::string> guesses;  // How the file was read.
  Message how_read;                  // The guesses as one message. It is empty before database format 9.
  std::string by;
  std::string reason;  // Empty unless it is a correction.
  std::string at;
  int size_before{};
  std::vector<std::string> added;
  std::vector<std::string> removed;
  std::vector<ListedPanel> drawn;  // The random sample, in the order of drawing.
  std::string boxes;               // A digest of which serial is in which box. Empty before database format 9.

  static void fields(auto& list, const auto& field) {
    field("file", list.file);
    field("listed", list.listed);
    field("first", list.first);
    field("last", list.last);
    field("guesses", list.guesses);
    field("how_read", list.how_read);
    field("changed_by", list.by, {.json = "by", .null = NullIfEmpty::in_json});
    field("reason", list.reason, {.null = NullIfEmpty::in_json});
    field("changed_at", list.at, {.json = "at"});
    field("size_before", list.size_before);
    field("boxes", list.boxes, {.json = not_in_json, .null = NullIfEmpty::everywhere});
  }
};

// A delivery, and how it is to be inspected. Only a correction of its packing list changes it, and may change its size.
struct Lot {
  std::string name;
  std::string supplier;
  std::string panel;
  int size{};
  std::string purchase_order;
  std::optional<Level> level;  // None unless a class is sampled by its AQL.
  bool simulated{};
  bool resubmitted{};
  std::string opened_at;
  std::string opened_by;
  std::string severity_reason;  // Empty unless a person chose the severity.
  int listed{};                 // How many serials are on its packing list.
  std::vector<std::string> sequences;
  std::vector<ClassPlan> plans;                // The gravest class first.
  std::map<std::string, DefectClass> classes;  // The class of each key that is not major.
  // The fingerprint of each sequence. A lot from before database format 5 has none.
  std::map<std::string, std::string> fingerprints;
  std::string part;  // Our part number, if it was opened by an inspection plan.
  bool allows_early_pass{};
  std::set<Basis> allowed_bases;  // The bases that an engineer allowed, beyond what the lot's files do.
  std::vector<OwnSample> own_samples;

  // The sequences that each panel of the sample takes, since they have no sample of their own.
  [[nodiscard]] std::vector<std::string> common_sequences() const;

  // `cuts_warm_up` comes from the run's header. A warm-up that the lot's own files keep short is always allowed.
  [[nodiscard]] bool allows(Basis basis, bool cuts_warm_up) const;

  // Whether a run of that sequence with that fingerprint is by the method that the lot was opened with.
  [[nodiscard]] bool is_its_method(const std::string& sequence, const std::string& fingerprint) const;

  // A failure of a class with no plan counts under the next graver one that has a plan, or else under the gravest.
  [[nodiscard]] DefectClass counts_as(const std::string& key) const;

  static void fields(auto& lot, const auto& field) {
    field("name", lot.name, {.json = "lot"});
    field("supplier", lot.supplier);
    field("panel", lot.panel);
    field("size", lot.size);
    field("purchase_order", lot.purchase_order,
          {.null = NullIfEmpty::in_json, .label = "Purchase order", .flag = "--po"});
    field("level", lot.level, {.null = NullIfEmpty::at_plant});
    field("simulated", lot.simulated);
    field("resubmitted", lot.resubmitted);
    field("opened_at", lot.opened_at);
    field("opened_by", lot.opened_by, {.null = NullIfEmpty::in_json});
    field("severity_reason", lot.severity_reason, {.null = NullIfEmpty::in_json, .at_plant = false});
    field("listed", lot.listed, {.at_plant = false});
  }
};

// Calls `visit(field, text)` for each text that the opener of a lot types in, such as its purchase order.
template <class AnyLot, class Visit>
void each_detail(AnyLot& lot, const Visit& visit) {
  each_field(lot, [&]<class Member>(const Field& field, Member& member) {
    if constexpr (std::is_same_v<std::remove_const_t<Member>, std::string>) {
      if (!field.label.empty()) {
        visit(field, member);
      }
    }
  });
}

[[nodiscard]] std::vector<Field> lot_details();

// The class of each key that is not major, unless a lot says otherwise.
[[nodiscard]] std::map<std::string, DefectClass> usual_classes(const KeyCatalogue& catalogue);

}  // namespace panelqc
