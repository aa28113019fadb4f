-- The plant's copy of what the stations' views show. Rows are only ever added.
CREATE TABLE cursors (station text PRIMARY KEY, event bigint NOT NULL, token text NOT NULL);
CREATE TABLE events (token text COLLATE "C" PRIMARY KEY);

CREATE TABLE runs (
  id text COLLATE "C" PRIMARY KEY, station text NOT NULL, started_at timestamptz NOT NULL, finished_at timestamptz NOT NULL,
  serial text NOT NULL, panel text NOT NULL, sequence text NOT NULL, bench text NOT NULL, lot text NOT NULL,
  operator text NOT NULL, simulated boolean NOT NULL, verdict text NOT NULL, error text, station_seconds float8 NOT NULL,
  warm_up_seconds float8 NOT NULL, decision text NOT NULL, continues text, endured integer NOT NULL, seal text NOT NULL
);
CREATE INDEX ON runs (serial);
CREATE INDEX ON runs (started_at);

CREATE TABLE measurements (
  run text COLLATE "C" NOT NULL, key text NOT NULL, value float8 NOT NULL, unit text NOT NULL, min float8, typ float8,
  max float8, verdict text NOT NULL, seconds float8 NOT NULL, uncertainty float8, marginal boolean NOT NULL, endured float8
);
CREATE INDEX ON measurements (run);

CREATE TABLE readings (
  run text COLLATE "C" NOT NULL, step text NOT NULL, pattern text NOT NULL, x_mm float8 NOT NULL, y_mm float8 NOT NULL,
  luminance float8 NOT NULL, cie_x float8 NOT NULL, cie_y float8 NOT NULL, under_range boolean NOT NULL,
  seconds float8 NOT NULL
);
CREATE INDEX ON readings (run);

CREATE TABLE notes (run text COLLATE "C" NOT NULL, kind text NOT NULL, subject text NOT NULL, text text NOT NULL);
CREATE INDEX ON notes (run);

CREATE TABLE golden_runs (run text COLLATE "C" NOT NULL);

CREATE TABLE lots (
  token text PRIMARY KEY, station text NOT NULL, name text NOT NULL, supplier text NOT NULL, panel text NOT NULL,
  size integer NOT NULL, purchase_order text NOT NULL, level text, simulated boolean NOT NULL,
  resubmitted boolean NOT NULL, opened_at timestamptz NOT NULL, opened_by text NOT NULL
);
CREATE INDEX ON lots (lower(name));

CREATE TABLE lot_plans (
  lot text NOT NULL, class text NOT NULL, aql float8 NOT NULL, severity text NOT NULL, sample_size integer NOT NULL,
  accept integer NOT NULL, reject integer NOT NULL, PRIMARY KEY (lot, class)
);

CREATE TABLE lot_decisions (
  lot text NOT NULL, class text NOT NULL, number bigint NOT NULL, standing text NOT NULL, decided_at timestamptz NOT NULL
);
CREATE INDEX ON lot_decisions (lot, class);

CREATE TABLE rulings (
  kind text NOT NULL, run_id text COLLATE "C", lot text NOT NULL, decided_by text NOT NULL, reason text NOT NULL,
  decided_at timestamptz NOT NULL
);

CREATE VIEW run_results AS
SELECT id AS run_id, started_at, finished_at, serial, panel, sequence, bench, lot, operator, simulated, verdict, error,
       station_seconds, warm_up_seconds, decision, continues, endured
FROM runs;

CREATE VIEW measurement_results AS
SELECT r.id AS run_id, r.started_at, r.serial, r.panel, r.sequence, r.lot, r.simulated, r.verdict AS run_verdict,
       m.key, m.value, m.unit, m.min, m.typ, m.max, m.verdict, m.seconds, m.uncertainty, m.marginal, m.endured
FROM measurements m JOIN runs r ON r.id = m.run;

CREATE VIEW reading_results AS
SELECT r.id AS run_id, r.serial, r.simulated, d.step, d.pattern, d.x_mm, d.y_mm, d.luminance, d.cie_x, d.cie_y,
       d.under_range, d.seconds
FROM readings d JOIN runs r ON r.id = d.run;

CREATE VIEW run_notes AS
SELECT r.id AS run_id, r.serial, n.kind, n.subject, n.text FROM notes n JOIN runs r ON r.id = n.run;

-- A retest at another station is a retest too.
CREATE VIEW first_results AS
SELECT r.id AS run_id, r.started_at, r.serial, r.panel, r.sequence, r.lot,
       (SELECT supplier FROM lots l WHERE lower(l.name) = lower(r.lot) AND l.simulated = r.simulated
        ORDER BY l.station = r.station DESC, l.opened_at LIMIT 1) AS supplier,
       r.simulated, r.verdict
FROM (SELECT DISTINCT ON (lower(serial), lower(lot), sequence, panel, simulated) * FROM runs r
      WHERE verdict IN ('PASS', 'FAIL')
        AND NOT EXISTS (SELECT FROM rulings WHERE run_id = r.id AND kind = 'void')
        AND NOT EXISTS (SELECT FROM golden_runs WHERE run = r.id)
      ORDER BY lower(serial), lower(lot), sequence, panel, simulated, started_at) r;

CREATE VIEW lot_standings AS
SELECT p.*, coalesce(d.standing, 'OPEN') AS standing, d.decided_at
FROM lot_plans p
LEFT JOIN LATERAL (SELECT * FROM lot_decisions WHERE lot = p.lot AND class = p.class ORDER BY number DESC LIMIT 1) d ON true;

CREATE VIEW lot_plan_results AS
SELECT l.name AS lot, s.class, s.aql, s.severity, s.sample_size, s.accept, s.reject, s.standing, s.decided_at
FROM lot_standings s JOIN lots l ON l.token = s.lot;

CREATE VIEW lot_results AS
SELECT name AS lot, supplier, panel, size, purchase_order, level, simulated, resubmitted, opened_at, opened_by,
       (SELECT CASE WHEN bool_or(standing = 'REJECTED') THEN 'REJECTED' WHEN bool_or(standing = 'OPEN') THEN 'OPEN'
                    ELSE 'ACCEPTED' END
        FROM lot_standings s WHERE s.lot = l.token) AS decision
FROM lots l;

CREATE VIEW ruling_results AS SELECT * FROM rulings;
