#include "db/specification/revisions.hpp"

#include <fmt/format.h>

#include "db/sqlite/rows.hpp"

namespace panelqc {

std::vector<Revision> revisions_of(const Store& store, FileKind kind, const std::string& name) {
  std::vector<Revision> revisions;
  store.connection().each_row(
      fmt::format("SELECT {} FROM revisions v WHERE kind = ? AND name = ? ORDER BY revision DESC",
                  columns_of<Revision>("v")),
      [&](Row& row) { revisions.push_back(read_record<Revision>(row)); }, kind, name);
  return revisions;
}

bool has_revisions(const Store& store) { return store.connection().integer_of("SELECT 1 FROM revisions") != 0; }

std::vector<Source> sources_of(const Store& store, const Revision& revision) {
  std::vector<Source> sources;
  store.connection().each_row(
      "SELECT s.kind, s.name, t.text FROM revisions v JOIN revision_sources s ON s.revision = v.number "
      "JOIN texts t ON t.number = s.text WHERE v.kind = ? AND v.name = ? AND v.revision = ? ORDER BY s.rowid",
      [&](Row& r) {
        sources.push_back({r.named<FileKind>(), r.text(), r.text()});
      },
      revision.kind, revision.name, revision.number);
  return sources;
}

void add_revision(Store& store, const Revision& revision, std::span<const Source> sources) {
  auto& db = store.connection();
  db.transaction([&] {
    if (std::ssize(revisions_of(store, revision.kind, revision.name)) + 1 != revision.number) {
      throw Refusal{coded("revision_changed", "{} has changed since you looked at it.", revision.name)};
    }
    const auto number = insert(db, "revisions", row_of(revision));
    for (const auto& source : sources) {
      db.execute("INSERT OR IGNORE INTO texts (text) VALUES (?)", source.text);
      db.execute("INSERT INTO revision_sources SELECT ?, ?, ?, number FROM texts WHERE text = ?", number, source.kind,
                 source.name, source.text);
    }
    seal_record(db, RecordKind::revision, number);
  });
}

ApprovalRule approval_rule(const Store& store) {
  ApprovalRule rule;
  store.connection().each_row(
      fmt::format("SELECT {} FROM approval_rules a ORDER BY number DESC LIMIT 1", columns_of<ApprovalRule>("a")),
      [&](Row& row) { rule = read_record<ApprovalRule>(row); });
  return rule;
}

void add_approval_rule(Store& store, const ApprovalRule& rule) {
  auto& db = store.connection();
  db.transaction([&] { seal_record(db, RecordKind::approval_rule, insert(db, "approval_rules", row_of(rule))); });
}

}  // namespace panelqc
