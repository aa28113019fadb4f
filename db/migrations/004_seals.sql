-- The hash chain over the finished runs. It names no foreign key, since it has to outlive a run that is removed.
CREATE TABLE seals (
  number INTEGER PRIMARY KEY,
  run_id TEXT NOT NULL UNIQUE,
  hash TEXT NOT NULL
) STRICT;

-- All that other systems are to hear of, in order. A token is unique across stations, and across copies of this file.
CREATE TABLE events (
  number INTEGER PRIMARY KEY,
  kind TEXT NOT NULL,
  subject INTEGER NOT NULL,
  token TEXT NOT NULL DEFAULT (lower(hex(randomblob(16))))
) STRICT;
CREATE INDEX lot_events ON events (subject) WHERE kind = 'lot';

-- The last event that each target has taken.
CREATE TABLE deliveries (
  target TEXT PRIMARY KEY,
  event INTEGER NOT NULL
) STRICT;

CREATE TABLE station (id TEXT NOT NULL) STRICT;
INSERT INTO station VALUES (lower(hex(randomblob(16))));

INSERT INTO events (kind, subject) SELECT 'lot', number FROM lots;
INSERT INTO events (kind, subject) SELECT 'standing', number FROM lot_decisions;
INSERT INTO events (kind, subject) SELECT 'decision', number FROM lots JOIN lot_results ON lot = name WHERE decision != 'OPEN';
INSERT INTO events (kind, subject) SELECT 'ruling', number FROM rulings;
INSERT INTO events (kind, subject) SELECT 'golden', run FROM golden_runs;

CREATE TRIGGER run_event AFTER INSERT ON seals
BEGIN INSERT INTO events (kind, subject, token) SELECT 'run', number, id FROM runs WHERE id = new.run_id; END;
CREATE TRIGGER lot_event AFTER INSERT ON lots
BEGIN INSERT INTO events (kind, subject) VALUES ('lot', new.number); END;
CREATE TRIGGER standing_event AFTER INSERT ON lot_decisions
BEGIN INSERT INTO events (kind, subject) VALUES ('standing', new.number); END;
CREATE TRIGGER ruling_event AFTER INSERT ON rulings
BEGIN INSERT INTO events (kind, subject) VALUES ('ruling', new.number); END;
CREATE TRIGGER golden_event AFTER INSERT ON golden_runs
BEGIN INSERT INTO events (kind, subject) VALUES ('golden', new.run); END;

CREATE INDEX marks_by_run ON marks (run);
