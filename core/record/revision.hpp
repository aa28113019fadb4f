#pragma once

#include <string>

#include "core/record/fields.hpp"
#include "core/yaml/source.hpp"

namespace panelqc {

// An engineer's approval of what a panel file, a sequence, a standard or an inspection plan says.
struct Revision {
  FileKind kind{};
  std::string name;
  int number{};          // The revisions of one name count from 1.
  std::string digest;    // The digest of the content, apart from its comments and its layout.
  std::string document;  // The company's own number for it.
  std::string by;
  std::string reason;
  std::string at;

  static void fields(auto& revision, const auto& field) {
    field("kind", revision.kind);
    field("name", revision.name);
    field("revision", revision.number);
    field("digest", revision.digest);
    field("document", revision.document, {.null = NullIfEmpty::everywhere});
    field("approved_by", revision.by);
    field("reason", revision.reason);
    field("approved_at", revision.at);
  }
};

// A decision on whether the station tests only by approved files. The latest one holds.
struct ApprovalRule {
  bool is_required{};
  std::string by;
  std::string reason;
  std::string at;

  static void fields(auto& rule, const auto& field) {
    field("required", rule.is_required);
    field("decided_by", rule.by, {.json = "by"});
    field("reason", rule.reason);
    field("decided_at", rule.at, {.json = "at"});
  }
};

}  // namespace panelqc
