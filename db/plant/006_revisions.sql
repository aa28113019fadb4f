ALTER TABLE runs ADD COLUMN slot integer, ADD COLUMN purpose text, ADD COLUMN grade text, ADD COLUMN bins text;
ALTER TABLE cursors ADD COLUMN contact_at timestamptz;

-- A station asks about each serial, and the plant's pages read each station's latest runs.
CREATE INDEX ON runs (lower(serial));
-- Only this index has the order NULLS LAST, so the planner cannot prefer to read every station's runs by time.
CREATE INDEX ON runs (station, simulated, started_at DESC NULLS LAST);
CREATE INDEX ON rulings (run_id);
CREATE INDEX ON golden_runs (run);

-- A run that arrived before this format has no slot.
CREATE OR REPLACE VIEW run_results AS
SELECT id AS run_id, started_at, finished_at, serial, panel, sequence, bench, lot, operator, simulated, verdict, error,
       station_seconds, warm_up_seconds, decision, continues, endured,
       coalesce(basis, (SELECT CASE WHEN bool_or(subject = 'Early pass') THEN 'predicted'
                                    WHEN bool_or(subject IN ('warm_up', 'stable')) THEN 'shortened'
                                    WHEN bool_or(subject = 'credit') THEN 'credited' ELSE 'full' END
                        FROM notes WHERE run = r.id AND kind = 'deviation')) AS basis,
       slot, coalesce(purpose, 'inspection') AS purpose, grade, nullif(bins, '{}') AS bins
FROM runs r;

CREATE VIEW counted_runs AS
SELECT * FROM runs r
WHERE verdict IN ('PASS', 'FAIL') AND purpose IS DISTINCT FROM 'trial'
  AND NOT EXISTS (SELECT FROM rulings WHERE run_id = r.id AND kind = 'void')
  AND NOT EXISTS (SELECT FROM golden_runs WHERE run = r.id);

-- A retest at another station is a retest too. Only between stations does the time decide.
CREATE OR REPLACE VIEW first_results AS
SELECT r.id AS run_id, r.started_at, r.serial, r.panel, r.sequence, r.lot,
       (SELECT supplier FROM lots l WHERE lower(l.name) = lower(r.lot) AND l.simulated = r.simulated
        ORDER BY l.station = r.station DESC, l.opened_at LIMIT 1) AS supplier,
       r.simulated, r.verdict
FROM (SELECT DISTINCT ON (lower(serial), lower(lot), sequence, panel, simulated) *
      FROM (SELECT DISTINCT ON (lower(serial), lower(lot), sequence, panel, simulated, station) * FROM counted_runs
            ORDER BY lower(serial), lower(lot), sequence, panel, simulated, station, arrival NULLS FIRST, started_at) r
      ORDER BY lower(serial), lower(lot), sequence, panel, simulated, started_at) r;

CREATE TABLE run_revisions (
  run text COLLATE "C" NOT NULL, kind text NOT NULL, name text NOT NULL, revision integer NOT NULL, digest text NOT NULL,
  document text, approved_by text NOT NULL, reason text NOT NULL, approved_at timestamptz NOT NULL
);
CREATE INDEX ON run_revisions (run);

CREATE VIEW run_revision_results AS
SELECT run AS run_id, kind, name, revision, document, approved_by, approved_at FROM run_revisions;

-- A lot's latest row has the alerts that it has now.
CREATE TABLE lot_remarks (
  arrival bigint GENERATED ALWAYS AS IDENTITY, lot text NOT NULL, alerts integer NOT NULL, text text, message text
);

-- Whoever may add or read dispositions may do the same with these.
DO $$
DECLARE granted record;
BEGIN
  FOR granted IN SELECT privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS grantee
                 FROM pg_class, aclexplode(relacl) WHERE oid = 'dispositions'::regclass LOOP
    EXECUTE format('GRANT %s ON run_revisions, run_revision_results, lot_remarks, counted_runs TO %s',
                   granted.privilege_type, granted.grantee);
  END LOOP;
END $$;
