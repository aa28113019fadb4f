#include "db/warm_up/audits.hpp"

#include "db/sqlite/connection.hpp"

namespace panelqc {

AuditCounts audit_counts(const Store& store, int model, const std::string& lot) {
  auto& db = store.connection();
  return {
      db.integer_of("SELECT count(*) FROM runs WHERE warm_up_model > 0 AND warm_up_model = ?", model),
      db.integer_of("SELECT count(*) FROM audits WHERE model = ? AND kind = 'random' AND (is_going OR is_good)", model),
      db.integer_of("SELECT 1 FROM audits WHERE model = ? AND lot = ? COLLATE NOCASE AND is_good", model, lot) != 0};
}

// The chain of seals has runs and rulings in the order in which they ended.
std::vector<RunRecord> latest_audits(const Store& store, int model, int most) {
  std::vector<RunRecord> runs;
  store.connection().each_row(
      "SELECT run FROM audits JOIN counted_runs r ON r.number = run JOIN seals s ON s.run_id = r.id WHERE model = ?1 "
      "AND s.number > (SELECT max(number) FROM seals WHERE kind = 'ruling on a model' "
      "AND subject IN (SELECT number FROM model_rulings WHERE model = ?1)) ORDER BY s.number DESC LIMIT ?2",
      [&](Row& r) { runs.push_back(store.load(RunNumber{r.integer()}, false)); }, model, most);
  return runs;
}

bool is_suspended_by(const Store& store, const std::string& run_id) {
  return store.connection().integer_of("SELECT 1 FROM model_rulings WHERE run_id = ?", run_id) != 0;
}

std::vector<RunHeader> passed_since_good_audit(const Store& store, int model, RunNumber run) {
  std::vector<RunHeader> passed;
  store.connection().each_row(
      "SELECT id, serial, lot, started_at FROM runs WHERE warm_up_model > 0 AND warm_up_model = ?1 AND measured_early "
      "AND verdict = 'PASS' AND number > (SELECT coalesce(max(run), 0) FROM audits WHERE model = ?1 AND run < ?2 "
      "AND is_good) ORDER BY number",
      [&](Row& r) { passed.push_back({.id = r.text(), .serial = r.text(), .lot = r.text(), .started_at = r.text()}); },
      model, static_cast<std::int64_t>(run));
  return passed;
}

}  // namespace panelqc
