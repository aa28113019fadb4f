ALTER TABLE runs ADD COLUMN plant_answer TEXT;
ALTER TABLE runs ADD COLUMN grade TEXT;
ALTER TABLE runs ADD COLUMN bins TEXT;

CREATE TABLE revisions (
  number INTEGER PRIMARY KEY,
  kind TEXT NOT NULL,
  name TEXT NOT NULL COLLATE NOCASE,
  revision INTEGER NOT NULL,
  digest TEXT NOT NULL,
  document TEXT,
  approved_by TEXT NOT NULL,
  reason TEXT NOT NULL,
  approved_at TEXT NOT NULL,
  UNIQUE (kind, name, revision)
) STRICT;
CREATE TRIGGER revision_event AFTER INSERT ON revisions
BEGIN INSERT INTO events (kind, subject) VALUES ('revision', new.number); END;

CREATE TABLE revision_sources (
  revision INTEGER NOT NULL REFERENCES revisions,
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  text INTEGER NOT NULL REFERENCES texts
) STRICT;

-- Each run has its own copy of the approvals that it ran by, under its own seal.
CREATE TABLE run_revisions (
  run INTEGER NOT NULL REFERENCES runs,
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  revision INTEGER NOT NULL,
  digest TEXT NOT NULL,
  document TEXT,
  approved_by TEXT NOT NULL,
  reason TEXT NOT NULL,
  approved_at TEXT NOT NULL
) STRICT;
CREATE INDEX run_revisions_by_run ON run_revisions (run);

CREATE VIEW run_revision_results AS
SELECT r.id AS run_id, v.kind, v.name, v.revision, v.document, v.approved_by, v.approved_at
FROM run_revisions v JOIN runs r ON r.number = v.run;

CREATE TABLE approval_rules (
  number INTEGER PRIMARY KEY,
  required INTEGER NOT NULL,
  decided_by TEXT NOT NULL,
  reason TEXT NOT NULL,
  decided_at TEXT NOT NULL
) STRICT;
CREATE TRIGGER approval_rule_event AFTER INSERT ON approval_rules
BEGIN INSERT INTO events (kind, subject) VALUES ('approval rule', new.number); END;

-- The sequences of a lot that have a sample of their own.
CREATE TABLE lot_samples (
  lot INTEGER NOT NULL REFERENCES lots,
  sequence TEXT NOT NULL,
  level TEXT NOT NULL,
  aql REAL NOT NULL,
  fixed_sample INTEGER NOT NULL,
  accept INTEGER NOT NULL,
  PRIMARY KEY (lot, sequence)
) STRICT;

-- The supplier's own measurements of a lot. The file's bytes are in `contents`.
CREATE TABLE lot_tables (
  number INTEGER PRIMARY KEY,
  lot INTEGER NOT NULL REFERENCES lots,
  sha256 TEXT NOT NULL,
  file TEXT NOT NULL,
  encoding TEXT NOT NULL,
  sheet TEXT NOT NULL,
  decimal TEXT NOT NULL,
  matches TEXT NOT NULL,
  kept_by TEXT NOT NULL,
  kept_at TEXT NOT NULL
) STRICT;
CREATE INDEX lot_tables_by_lot ON lot_tables (lot);
CREATE TRIGGER table_event AFTER INSERT ON lot_tables
BEGIN INSERT INTO events (kind, subject) VALUES ('table', new.number); END;

-- The plant is told of a lot's alerts in words.
ALTER TABLE lot_remarks ADD COLUMN text TEXT;
ALTER TABLE lot_remarks ADD COLUMN message TEXT;
CREATE TRIGGER remarks_event AFTER INSERT ON lot_remarks
BEGIN INSERT INTO events (kind, subject) VALUES ('remarks', new.number); END;

DROP VIEW counted_runs;
CREATE VIEW counted_runs AS
SELECT * FROM runs r
WHERE verdict IN ('PASS', 'FAIL') AND purpose IS NOT 'trial'
  AND NOT EXISTS (SELECT 1 FROM rulings WHERE run_id = r.id AND kind = 'void')
  AND NOT EXISTS (SELECT 1 FROM golden_runs WHERE run = r.number);

DROP VIEW run_results;
CREATE VIEW run_results AS
SELECT id AS run_id, started_at, finished_at, serial, panel, sequence, bench, lot, operator, simulated, verdict,
       nullif(error, '') AS error, station_seconds, warm_up_seconds, decision, continues, endured, known_basis AS basis,
       known_slot AS slot, coalesce(purpose, 'inspection') AS purpose, grade, nullif(bins, '{}') AS bins
FROM run_facts;
