-- What went over the wires, in pieces that are compressed one by one.
CREATE TABLE traffic (
  run INTEGER NOT NULL REFERENCES runs,
  lines BLOB NOT NULL
) STRICT;
CREATE INDEX traffic_by_run ON traffic (run);

ALTER TABLE runs ADD COLUMN fixture TEXT NOT NULL DEFAULT '';
