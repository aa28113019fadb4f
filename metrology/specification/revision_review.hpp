#pragma once

#include "metrology/specification/edits.hpp"
#include "metrology/specification/rejudging.hpp"

namespace panelqc {

// How a file that is at hand stands to the revisions of its name.
struct FileStanding {
  FileKind kind{};
  std::string name;
  std::string file;
  std::string digest;
  std::vector<Revision> revisions;  // The newest first.

  [[nodiscard]] bool is_approved() const { return !revisions.empty() && revisions.front().digest == digest; }
  // The word that programs go by.
  [[nodiscard]] std::string state() const {
    if (revisions.empty()) {
      return "unapproved";
    }
    return is_approved() ? "approved" : "changed";
  }
};

// What an engineer sees before they approve a file.
struct RevisionReview : FileStanding {
  Message compared_with;  // It is empty for a first revision that is like no shipped file.
  std::vector<Edit> edits;
  std::vector<WhatIf> what_ifs;  // One for each model that the file limits, and that has runs.
};

}  // namespace panelqc
