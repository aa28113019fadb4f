-- A station sends its runs in the order that they ended. Its clock may have been set back, so that order is kept.
ALTER TABLE runs ADD COLUMN arrival bigint;
CREATE SEQUENCE run_arrivals OWNED BY runs.arrival;
ALTER TABLE runs ALTER COLUMN arrival SET DEFAULT nextval('run_arrivals');
GRANT USAGE ON SEQUENCE run_arrivals TO PUBLIC;

-- A retest at another station is a retest too. Only between stations does the time decide.
CREATE OR REPLACE VIEW first_results AS
SELECT r.id AS run_id, r.started_at, r.serial, r.panel, r.sequence, r.lot,
       (SELECT supplier FROM lots l WHERE lower(l.name) = lower(r.lot) AND l.simulated = r.simulated
        ORDER BY l.station = r.station DESC, l.opened_at LIMIT 1) AS supplier,
       r.simulated, r.verdict
FROM (SELECT DISTINCT ON (lower(serial), lower(lot), sequence, panel, simulated) *
      FROM (SELECT DISTINCT ON (lower(serial), lower(lot), sequence, panel, simulated, station) * FROM runs r
            WHERE verdict IN ('PASS', 'FAIL')
              AND NOT EXISTS (SELECT FROM rulings WHERE run_id = r.id AND kind = 'void')
              AND NOT EXISTS (SELECT FROM golden_runs WHERE run = r.id)
            ORDER BY lower(serial), lower(lot), sequence, panel, simulated, station, arrival NULLS FIRST, started_at) r
      ORDER BY lower(serial), lower(lot), sequence, panel, simulated, started_at) r;
