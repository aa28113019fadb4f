CREATE TABLE lots (
  number INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE COLLATE NOCASE,
  supplier TEXT NOT NULL COLLATE NOCASE,
  panel TEXT NOT NULL COLLATE NOCASE,
  size INTEGER NOT NULL,
  purchase_order TEXT NOT NULL,
  level TEXT NOT NULL, -- Empty for 100 % inspection.
  simulated INTEGER NOT NULL,
  resubmitted INTEGER NOT NULL,
  opened_at TEXT NOT NULL,
  opened_by TEXT NOT NULL,
  severity_reason TEXT NOT NULL,
  listed INTEGER NOT NULL
) STRICT;
CREATE INDEX lots_by_supplier ON lots (supplier, panel);

CREATE TABLE lot_sequences (
  lot INTEGER NOT NULL REFERENCES lots,
  sequence TEXT NOT NULL,
  UNIQUE (lot, sequence)
) STRICT;

CREATE TABLE lot_plans (
  lot INTEGER NOT NULL REFERENCES lots,
  class TEXT NOT NULL,
  aql REAL NOT NULL,
  severity TEXT NOT NULL,
  sample_size INTEGER NOT NULL,
  accept INTEGER NOT NULL,
  reject INTEGER NOT NULL,
  UNIQUE (lot, class)
) STRICT;

CREATE TABLE lot_classes (
  lot INTEGER NOT NULL REFERENCES lots,
  key TEXT NOT NULL,
  class TEXT NOT NULL,
  PRIMARY KEY (lot, key)
) STRICT, WITHOUT ROWID;

CREATE TABLE lot_serials (
  lot INTEGER NOT NULL REFERENCES lots,
  serial TEXT NOT NULL COLLATE NOCASE,
  PRIMARY KEY (lot, serial)
) STRICT, WITHOUT ROWID;

-- A row for each change. Voiding a run can undo a decision.
CREATE TABLE lot_decisions (
  number INTEGER PRIMARY KEY,
  lot INTEGER NOT NULL REFERENCES lots,
  class TEXT NOT NULL,
  standing TEXT NOT NULL,
  decided_at TEXT NOT NULL
) STRICT;
CREATE INDEX lot_decisions_by_lot ON lot_decisions (lot, class);

CREATE TABLE rulings (
  number INTEGER PRIMARY KEY,
  kind TEXT NOT NULL CHECK (kind IN ('concession', 'scrap', 'void')),
  run_id TEXT REFERENCES runs (id),
  lot TEXT NOT NULL COLLATE NOCASE,
  decided_by TEXT NOT NULL,
  reason TEXT NOT NULL,
  decided_at TEXT NOT NULL
) STRICT;
CREATE INDEX rulings_by_run ON rulings (run_id);
CREATE INDEX rulings_by_lot ON rulings (lot);

-- A scanner's caps lock must not make a panel a new one.
DROP INDEX runs_by_serial;
DROP INDEX runs_by_lot;
CREATE INDEX runs_by_serial ON runs (serial COLLATE NOCASE);
CREATE INDEX runs_by_lot ON runs (lot COLLATE NOCASE);
CREATE INDEX runs_by_start ON runs (started_at);

CREATE VIEW counted_runs AS
SELECT * FROM runs r
WHERE verdict IN ('PASS', 'FAIL')
  AND NOT EXISTS (SELECT 1 FROM rulings WHERE run_id = r.id AND kind = 'void')
  AND NOT EXISTS (SELECT 1 FROM golden_runs WHERE run = r.number);

CREATE VIEW first_runs AS
SELECT * FROM counted_runs r
WHERE NOT EXISTS (
  SELECT 1 FROM counted_runs e
  WHERE e.serial = r.serial COLLATE NOCASE AND e.number < r.number AND lower(e.lot) = lower(r.lot)
    AND e.sequence = r.sequence AND e.panel = r.panel AND e.simulated = r.simulated);

CREATE VIEW lot_standings AS
SELECT p.*, coalesce(d.standing, 'OPEN') AS standing, d.decided_at
FROM lot_plans p
LEFT JOIN lot_decisions d ON d.number = (SELECT max(number) FROM lot_decisions WHERE lot = p.lot AND class = p.class);

CREATE VIEW lot_plan_results AS
SELECT l.name AS lot, s.class, s.aql, s.severity, s.sample_size, s.accept, s.reject, s.standing, s.decided_at
FROM lot_standings s JOIN lots l ON l.number = s.lot;

CREATE VIEW lot_results AS
SELECT name AS lot, supplier, panel, size, purchase_order, nullif(level, '') AS level, simulated, resubmitted, opened_at,
       opened_by,
       (SELECT CASE WHEN sum(CASE standing WHEN 'REJECTED' THEN 1 ELSE 0 END) > 0 THEN 'REJECTED'
                    WHEN sum(CASE standing WHEN 'OPEN' THEN 1 ELSE 0 END) > 0 THEN 'OPEN' ELSE 'ACCEPTED' END
        FROM lot_standings s WHERE s.lot = l.number) AS decision
FROM lots l;

CREATE VIEW first_results AS
SELECT r.id AS run_id, r.started_at, r.serial, r.panel, r.sequence, r.lot, l.supplier, r.simulated, r.verdict
FROM first_runs r LEFT JOIN lots l ON l.name = r.lot AND l.simulated = r.simulated;

CREATE VIEW ruling_results AS
SELECT kind, run_id, lot, decided_by, reason, decided_at FROM rulings;
