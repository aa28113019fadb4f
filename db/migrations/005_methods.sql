-- The fingerprint of a run's panel file and sequence, and those that a lot was opened with. Older rows have none.
ALTER TABLE runs ADD COLUMN method TEXT NOT NULL DEFAULT '';
ALTER TABLE lot_sequences ADD COLUMN method TEXT NOT NULL DEFAULT '';

CREATE TABLE lot_sources (
  lot INTEGER NOT NULL REFERENCES lots,
  sequence TEXT NOT NULL,
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  text INTEGER NOT NULL REFERENCES texts
) STRICT;
CREATE INDEX lot_sources_by_lot ON lot_sources (lot);

-- A row for each change, so that a list of lots need not work each of them out.
CREATE TABLE lot_remarks (
  number INTEGER PRIMARY KEY,
  lot INTEGER NOT NULL REFERENCES lots,
  alerts INTEGER NOT NULL,
  deviations INTEGER NOT NULL
) STRICT;
CREATE INDEX lot_remarks_by_lot ON lot_remarks (lot);

CREATE VIEW lot_remark_counts AS
SELECT l.number AS lot, coalesce(r.alerts, 0) AS alerts, coalesce(r.deviations, 0) AS deviations
FROM lots l LEFT JOIN lot_remarks r ON r.number = (SELECT max(number) FROM lot_remarks WHERE lot = l.number);

-- Each version of a lot's packing list, and the serials that a correction put on it or took off it.
CREATE TABLE lot_lists (
  number INTEGER PRIMARY KEY,
  lot INTEGER NOT NULL REFERENCES lots,
  file TEXT NOT NULL,
  listed INTEGER NOT NULL,
  first TEXT NOT NULL,
  last TEXT NOT NULL,
  guesses TEXT NOT NULL,
  changed_by TEXT NOT NULL,
  reason TEXT NOT NULL,
  changed_at TEXT NOT NULL,
  size_before INTEGER NOT NULL
) STRICT;
CREATE INDEX lot_lists_by_lot ON lot_lists (lot);

CREATE TABLE lot_list_changes (
  list INTEGER NOT NULL REFERENCES lot_lists,
  serial TEXT NOT NULL COLLATE NOCASE,
  added INTEGER NOT NULL,
  PRIMARY KEY (list, serial)
) STRICT, WITHOUT ROWID;

CREATE TRIGGER list_event AFTER INSERT ON lot_lists WHEN new.size_before != new.listed
BEGIN INSERT INTO events (kind, subject) VALUES ('size', new.lot); END;

-- They are made again, with an exception for a recorded correction.
DROP TRIGGER IF EXISTS lots_no_update;
DROP TRIGGER IF EXISTS lot_plans_no_update;
DROP TRIGGER IF EXISTS lot_serials_no_delete;

-- The state in which each reading was taken.
ALTER TABLE readings ADD COLUMN vdd REAL;
ALTER TABLE readings ADD COLUMN vled REAL;
ALTER TABLE readings ADD COLUMN duty REAL;
ALTER TABLE readings ADD COLUMN lit_seconds REAL;
ALTER TABLE readings ADD COLUMN room_light REAL;
