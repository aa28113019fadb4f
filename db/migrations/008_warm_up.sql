-- `model` is JSON. The other columns repeat what is needed to find it.
CREATE TABLE warm_up_models (
  number INTEGER PRIMARY KEY,
  panel TEXT NOT NULL COLLATE NOCASE,
  bench TEXT NOT NULL,
  sequence TEXT NOT NULL COLLATE NOCASE,
  simulated INTEGER NOT NULL,
  learnt_at TEXT NOT NULL,
  model TEXT NOT NULL
) STRICT;

-- A row for each approval and each suspension. The latest is the model's state.
CREATE TABLE model_rulings (
  number INTEGER PRIMARY KEY,
  model INTEGER NOT NULL REFERENCES warm_up_models,
  state TEXT NOT NULL,
  decided_by TEXT NOT NULL,
  reason TEXT NOT NULL,
  message TEXT NOT NULL,
  run_id TEXT NOT NULL,
  decided_at TEXT NOT NULL
) STRICT;

ALTER TABLE runs ADD COLUMN panel_file TEXT NOT NULL DEFAULT '';
ALTER TABLE runs ADD COLUMN warm_up_model INTEGER NOT NULL DEFAULT 0;
ALTER TABLE runs ADD COLUMN audit TEXT NOT NULL DEFAULT 'none';
ALTER TABLE runs ADD COLUMN measured_early INTEGER NOT NULL DEFAULT 0;
CREATE INDEX runs_by_model ON runs (warm_up_model, audit) WHERE warm_up_model > 0;

CREATE TABLE early_looks (
  run INTEGER NOT NULL REFERENCES runs,
  look INTEGER NOT NULL,
  from_seconds REAL NOT NULL,
  to_seconds REAL NOT NULL,
  seconds REAL NOT NULL,
  change REAL NOT NULL,
  room REAL,
  unusual INTEGER NOT NULL,
  ends_warm_up INTEGER NOT NULL
) STRICT;
CREATE INDEX early_looks_by_run ON early_looks (run);

CREATE TABLE early_values (
  run INTEGER NOT NULL REFERENCES runs,
  look INTEGER NOT NULL,
  key TEXT NOT NULL,
  value REAL NOT NULL,
  uncertainty REAL,
  low REAL,
  high REAL,
  may_hide_drift INTEGER NOT NULL
) STRICT;
CREATE INDEX early_values_by_run ON early_values (run, look);

CREATE TABLE early_pass_lots (lot INTEGER PRIMARY KEY REFERENCES lots) STRICT;

-- A good audit has held a prediction against its outcome. One that was cut short, or unlike the others, has not.
CREATE VIEW audits AS
SELECT number AS run, warm_up_model AS model, lot, audit AS kind, finished_at IS NULL AS is_going,
       EXISTS (SELECT 1 FROM counted_runs WHERE number = r.number)
         AND NOT EXISTS (SELECT 1 FROM early_looks WHERE run = r.number AND unusual)
         AND NOT EXISTS (SELECT 1 FROM model_rulings WHERE run_id = r.id)
         AND EXISTS (SELECT 1 FROM early_values v JOIN measurements m USING (run, key)
                     WHERE v.run = r.number AND low NOTNULL) AS is_good
FROM runs r WHERE warm_up_model > 0 AND audit IN ('first_of_lot', 'random');

CREATE VIEW early_results AS
SELECT r.id AS run_id, r.serial, r.panel, r.lot, r.simulated, r.measured_early AND r.verdict = 'PASS' AS early_pass,
       nullif(r.warm_up_model, 0) AS warm_up_model, nullif(r.audit, 'none') AS audit, look, from_seconds, to_seconds, key,
       value, low AS predicted_min, high AS predicted_max
FROM early_values JOIN early_looks USING (run, look) JOIN runs r ON r.number = run;
